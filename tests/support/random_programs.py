"""Seeded programs in the Wolfram Language and in FORM, and what the two languages and mrgen make of them.

Each program builds an expression r in x, y and z, step by step. Every number in a step bears on r.
"""

import random
import re
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

POINT = {"x": Fraction(3, 7), "y": Fraction(-5, 11), "z": Fraction(13, 3)}

# P is a polynomial, T one term, Q a fraction, K a whole number, and N makes the names of each step its own.
WOLFRAM_STEPS = [
    "r += <P>",
    "r -= <P>",
    "r *= <P>",
    "r /= <Q>",
    "r = r <T> + <P>",
    "a<N> = <K>; a<N>++; --a<N>; a<N> += <K>; r += a<N>++ x; r *= a<N>",
    "a<N> := b<N> <T>; b<N> = <Q>; r += a<N>; b<N> = <Q>; r += y a<N>",
    "b<N> = <Q>; a<N> = b<N> <T>; b<N> *= <K>; r += a<N> + b<N>",
    "a<N> = b<N> + <T>; b<N> = <P>; r += a<N>",
    "a<N> = <K>; r *= a<N>; a<N> =.; r += a<N> x /. a<N> -> <Q>",
    "a<N> = <K>; r *= a<N>; Clear[a<N>]; r = (r + a<N>) /. a<N> -> <T>",
    "{a<N>, b<N>} = {<P>, <P>}; {a<N>, b<N>} = {b<N>, a<N>}; r += a<N> - x b<N>",
    "a<N> = b<N> = <T>; b<N> += <Q>; r += a<N> b<N>",
    "m<N> = {{<T>, <P>}, {<Q>, x}}; m<N>[[2, 2]] = <T>; m<N>[[1]] *= <K>; r += {x, y}.m<N>.{z, x}",
    "m<N> = {{x, <T>}, {y, {z, <P>}}}; m<N>[[2, 2, 2]] += <T>; r += m<N>[[2]][[2, 2]] - m<N>[[1, -1]]",
    "m<N> = {<T>, <P>}; AppendTo[m<N>, <P>]; r += First[m<N>] + x Last[m<N>] + y Total[m<N>[[2 ;;]]]",
    "m<N> = {{x, <P>}, {y, <P>}}; r += m<N>[[All, 2]].Transpose[m<N>][[1]]",
    "r += Plus @@ (<T> {<T>, <Q>} + {x, <Q>})",
    "r += Times @@ Flatten[Join[{<T>, {x}}, {{<P>}}]]",
    "r += Total[(#^2 + <Q> # &) /@ {<T>, <P>}]",
    "r += Function[{u, x}, u x + <Q> x][x + <Q>, <T>]",
    "f<N>[u_] := u^2 + <Q> u; r += f<N>[<P>]",
    "f<N>[u_, v_: <K>] := u v + <T>; r += f<N>[<T>] + f<N>[x, <Q>]",
    "f<N>[u_] := <Q> u; f<N>[u_Integer] := u <T>; f<N>[1] = <T>; r += f<N>[1] + f<N>[<K>] + f<N>[z]",
    "f<N>[n_Integer, k_Integer] := {<Q> + n, <T> n}[[k]]; r += f<N>[<K>, 1] + y f<N>[<K>, 2]",
    "f<N>[0] = <T>; f<N>[n_] := f<N>[n] = n y f<N>[n - 1] + <Q>; r += f<N>[3]",
    "f<N>[n_?EvenQ] := n <T>; f<N>[n_] := n y; r += f<N>[4] + f<N>[3]",
    'f<N>["a"] = <P>; f<N>[x] = <P>; f<N>[x] *= <Q>; r += f<N>["a"] + z f<N>[x]',
    "f<N>[u_][v_] := u + <Q> v; r += f<N>[<T>][<T>]",
    "f<N>[u_, v__] := u + <Q> Times[v]; r += f<N>[<T>, y, <T>]",
    "f<N>[{u_, v_}] = u - <Q> v; r += f<N>[{<P>, <T>}]",
    "f<N>[u_] := Module[{x = <Q>, v}, v = x u; v += <T>; v]; r += f<N>[y + z]",
    "a<N> := y + <T>; r += Block[{b<N> = <Q>}, a<N> b<N>] + With[{y = <Q>}, a<N> y]",
    "r = r + <T> x /. x -> x + <Q>",
    "r = r + <T> x /. {x -> y, y -> <Q> x}",
    "r = r + a<N> //. {a<N> -> b<N> <T>, b<N> :> <P>}",
    "t<N> = {a<N> -> <P>, b<N> -> <P>}; r += (a<N> /. t<N>) + x t<N>[[2, 2]]",
    "r += a<N> + x b<N> /. Thread[{a<N>, b<N>} -> {<P>, <T>}]",
    "r += g<N>[<T>, y] + x g<N>[z, <Q>] /. g<N>[u_, v_] :> u v + <Q> u",
    "r += Expand[(<T> + a<N> <T>)^2] /. {a<N>^2 -> <Q>, a<N> -> <K> z}",
    "r += Expand[(x + <K> a<N>)^3] /. a<N>^n_ /; n > 2 -> 0 /. a<N> -> <T>",
    "r += <Q> a<N> b<N> x + a<N> /. a<N> b<N> -> <T> /. {a<N> -> <Q>, b<N> -> y}",
    "r += a<N> + <Q> a<N>^3 /. a<N>^n_. :> n <T> + y",
    "r += Sum[<T> i^2, {i, 3}] + Product[x + i, {i, 2, <K>}]",
    "Do[r += i <T>, {i, {<Q>, y}}]",
    "For[i<N> = 1, i<N> <= 3, i<N>++, r += i<N> <T>]",
    "r += Total[Flatten[Table[i j <T>, {i, 2}, {j, i, 3}]]]",
    "a<N> = 2; If[a<N> == 2, r += <P>, r = x]",
    "a<N> = 3; r += Which[a<N> != 3, y, True || False, <P>, True, z]",
    "r = Expand[r] + <T>",
    "r = r + <T> // Expand",
    "r += Together[<T>/y + <Q>] + Factor[x^2 - <K>] + Collect[<P>, x]",
    "r += Coefficient[(<T> + a<N> <T>)^3, a<N>, 2]",
    "r += D[(a<N> x + <Q>)^3 a<N>, a<N>] /. a<N> -> <T>",
    "r += -x^2 <Q> - -y/<K> z + <K>^-2 x/y/z",
    "r += <|a<N> -> <P>|>[a<N>]",
]

FORM_STEPS = [
    "Local r = r + <P>;",
    "Local r = r*(<P>);",
    "Local t<N> = <P>;\n.sort\nDrop t<N>;\nLocal r = r + t<N>^2;",
    "Local r = r + <T>*x;\nid x = x + <Q>;",
    "Local r = r + <T>*x;\nid x = y;\nalso y = <Q>*x;",
    "Local r = r + <T>*a^3;\nid a^2 = <P>;\nid a = <T>;",
    "Local r = r + <T>*a^2*b + a;\nid a*b = <T>;\nid a = <Q>;\nid b = z;",
    "Local r = r + <T>/a + a^2;\nid a = <T>;\nid 1/a = <Q>;",
    "Local r = r + <T>*a^2 + y/a;\nid a^n? = n + <K>;",
    "Local r = r + <Q>*f(<T>, 1) + f(y, 1)^2;\nid f(a?, 1) = a + <T>;",
    "Local r = r + <T>*a^4;\nrepeat id a^2 = a + <Q>;\nid a = <T>;",
    "Multiply <P>;",
    "Local r = r + <T>*x;\nMultiply replace_(x, y, y, <Q>*x);",
    "Local r = r + (<T> + <Q>*a)^3;\nif (count(a, 1) > 2) discard;\nid a = <T>;",
    "Local r = r + <T>*a;\nif (count(a, 1) == 1);\nMultiply <Q>;\nelse;\nMultiply y;\nendif;\nid a = z;",
    "Local r = r + (<T> + <Q>*small)^3;\n.sort\nid small = <T>;",
    "Local r = r + sum_(n, 1, <K>, n*<T>);",
    "#define A<N> \"<K>\"\nLocal r = r*`A<N>' + {`A<N>'*2+1}*x;",
    '#define A<N> "2"\n#if `A<N>\' == 2\nLocal r = r + <P>;\n#else\nLocal r = x;\n#endif',
    '#define A<N> "3"\n#if `A<N>\' != 3\nLocal r = y;\n#elseif "a" == "a"\nLocal r = r + <P>;\n#endif',
    "#ifdef `B<N>'\nLocal r = y;\n#else\n#ifndef `B<N>'\nLocal r = r + <P>;\n#endif\n#endif",
    '#define A<N> "<K>"\nLocal r = r*`A<N>\'\n#redefine A<N> "<K>"\n  + `A<N>\'*<T>;',
    "#do i = 1, 3\nLocal r = r + `i'*<T>;\n.sort\n#enddo",
    "Local r = r\n#do i = {x,y}\n  + <Q>*`i'\n#enddo\n;",
    "#procedure p<N>(u,v)\nMultiply `u' + <K>*`v';\n#endprocedure\n#call p<N>(y,<K>)",
    "Skip r;\nLocal t<N> = <T>*x;\nid x = <Q>;\n.sort\nDrop t<N>;\nLocal r = r + t<N>;",
    "Hide r;\n.sort\nLocal t<N> = <P>;\nMultiply <Q>;\n.sort\nUnhide r;\n.sort\nLocal r = r + t<N>;",
    "Local r = r + <T>;\nLocal t<N> = r;\nMultiply <K>;\n.sort\nLocal r = r + x*t<N>;",
    "L r = r + <T>\n* + x\n  - y^-2*z/<K>; * a comment\nB x;",
]


def _filled(step, number, rng, times):
    def fraction():
        return f"({rng.randint(2, 40)}/{rng.choice([43, 47, 53])})"

    def term():
        return times.join([fraction(), *rng.sample(["x", "y", "z", "y^2"], rng.randint(1, 2))])

    fillings = {
        "N": lambda: "".join(chr(ord("A") + int(digit)) for digit in str(number)),
        "K": lambda: str(rng.randint(5, 7)),
        "Q": fraction,
        "T": term,
        "P": lambda: f"({term()} {rng.choice('+-')} {term()} + {fraction()})",
    }
    return re.sub(r"<([NKQTP])>", lambda found: fillings[found[1]](), step)


def _steps(pool, seed, count):
    """Consecutive seeds go through the whole pool."""
    rng = random.Random(seed)
    steps = [pool[seed % len(pool)], *rng.choices(pool, k=count - 1)]
    rng.shuffle(steps)
    return rng, steps


def wolfram_program(seed, count=5):
    rng, steps = _steps(WOLFRAM_STEPS, seed, count)
    lines = [_filled(step, i, rng, rng.choice([" ", "*"])) for i, step in enumerate(["r = <P>", *steps])]
    return "".join(line + rng.choice([";\n", "\n", "; ", "; (* r = x *)\n\n"]) for line in lines)


def form_program(seed, count=4):
    rng, steps = _steps(FORM_STEPS, seed, count)
    modules = [_filled(step, i, rng, "*") for i, step in enumerate(["Local r = <P>;", *steps])]
    head = "#-\nOff statistics;\nSymbols x, y, z, a, b, n, small(:2);\nCFunctions f;\n"
    return head + "\n.sort\n".join(modules) + "\n.sort\nPrint r;\n.end\n"


def value_at_point(text):
    """Of a rational expression, by Python."""
    code = re.sub(r"\d+", r"Fraction(\g<0>)", " ".join(text.split())).replace("^", "**")
    return eval(code, {"Fraction": Fraction}, POINT)


def by_mrgen(program, path):
    """The value of r, or the message."""
    command = [program.path, "import", path, "--expression", "r", "--name", "f", "--order", "1"]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert done.returncode in (0, 2), done.stderr
    return value_at_point(done.stdout.split("value:")[1]) if done.returncode == 0 else done.stderr


def by_form(path):
    done = subprocess.run(["form", "-q", path.name], cwd=path.parent, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout
    return value_at_point(re.sub(r"\\\n *", "", done.stdout).split("r =")[1].split(";")[0])


def by_mathics(paths):
    """In one session, which is slow to start."""
    rules = ", ".join(f"{name} -> {value}" for name, value in POINT.items())
    script = paths[0].parent / "oracle.m"
    reading = 'ClearAll["Global`*"]; Get["{}"]; Print["value ", InputForm[r /. {{{}}}]]\n'
    script.write_text("".join(reading.format(path, rules) for path in paths))
    command = [Path(sys.executable).parent / "mathics", "--quiet", "--no-readline", "--file", script]
    done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, text=True, check=True)
    values = re.findall(r"^value (.*)$", done.stdout, flags=re.MULTILINE)
    assert len(values) == len(paths), done.stdout + done.stderr
    return [value_at_point(value) for value in values]


def written(folder, make, seeds):
    paths = [folder / f"{seed}.{'m' if make is wolfram_program else 'frm'}" for seed in seeds]
    for seed, path in zip(seeds, paths, strict=True):
        path.write_text(make(seed))
    return paths


def unnoticed_changes(program, path):
    """The texts, each with one number raised by 1, of which mrgen makes the same as of the file."""
    text = path.read_text()
    before = by_mrgen(program, path)
    assert isinstance(before, Fraction), before
    changed = path.with_stem("changed")
    unnoticed = []
    for number in re.finditer(r"\d+", text):
        if text[: number.start()].endswith("small(:") and text.count("small") == 1:
            continue
        changed.write_text(f"{text[: number.start()]}{int(number[0]) + 1}{text[number.end() :]}")
        if by_mrgen(program, changed) == before:
            unnoticed.append(text[max(0, number.start() - 40) : number.end()])
    return unnoticed
