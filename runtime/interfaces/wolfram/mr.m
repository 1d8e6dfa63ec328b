(* The Mathematica interface of arXiv:1601.08143, on top of the program matchrun.
   Load it with Get, in place of Install["mr"]. Masses and scales are in GeV, and are never squared. *)

BeginPackage["mr`"];

$MatchrunProgram::usage = "$MatchrunProgram is the path of the program that the package calls.";
$AsPublished::usage = "$AsPublished is the default of every function's option \"AsPublished\". If that is True, the matching terms are those of the paper, without later corrections.";

XW::usage = "XW[Mb, MW, MZ, MH, Mt, mu, nL:2, nH:1] gives rules for xW[i, j] and yW[i, j], from pole masses. nL and nH count massless and massive generations.";
XZ::usage = "XZ[Mb, MW, MZ, MH, Mt, mu, nL:2, nH:1] gives rules for xZ[i, j] and yZ[i, j].";
XH::usage = "XH[Mb, MW, MZ, MH, Mt, mu, nL:2, nH:1] gives rules for xH[i, j] and yH[i, j].";
Xt::usage = "Xt[Mb, MW, MZ, MH, Mt, mu, nL:2, nH:1] gives rules for xt[i, j] and yT[i, j] with i > 0.";
Xb::usage = "Xb[Mb, MW, MZ, MH, Mt, mu, nL:2, nH:1] gives rules for xb[i, j] and yB[i, j] with i > 0.";
XtQCD::usage = "XtQCD[Mb, MW, MZ, MH, Mt, mu, nL:2, nH:1] gives rules for xt[0, j] and yT[0, j], to four loops.";
XbQCD::usage = "XbQCD[Mb, MW, MZ, MH, Mt, mu, nL:2, nH:1] gives rules for xb[0, j] and yB[0, j], to three loops.";
dROS::usage = "dROS[Mb, MW, MZ, MH, Mt, mu, nL:2, nH:1] gives rules for dr[i, j].";
dalphaGF::usage = "dalphaGF[Mb, MW, MZ, MH, Mt, mu, nL:2, nH:1] gives rules for daGF[i, j].";

mmWMMW::usage = "mmWMMW[Mb, MW, MZ, MH, Mt, mu, nL:2, nH:1] is mW(mu)^2/MW^2, as a series in aEW[mu] and aQCD[mu].";
mmZMMZ::usage = "mmZMMZ[Mb, MW, MZ, MH, Mt, mu, nL:2, nH:1] is mZ(mu)^2/MZ^2, as a series.";
mmHMMH::usage = "mmHMMH[Mb, MW, MZ, MH, Mt, mu, nL:2, nH:1] is mH(mu)^2/MH^2, as a series.";
mtMt::usage = "mtMt[Mb, MW, MZ, MH, Mt, mu, nL:2, nH:1] is mt(mu)/Mt, as a series; by default without the pure QCD terms.";
mbMb::usage = "mbMb[Mb, MW, MZ, MH, Mt, mu, nL:2, nH:1] is mb(mu)/Mb, as a series; by default without the pure QCD terms.";

a1::usage = "a1[Mb, MW, MZ, MH, Mt, mu, nL:2, nH:1] is (g1/(4 Pi))^2 in terms of Gf, aEW[mu] and aQCD[mu].";
a2::usage = "a2[Mb, MW, MZ, MH, Mt, mu, nL:2, nH:1] is (g2/(4 Pi))^2 in terms of Gf, aEW[mu] and aQCD[mu].";
at::usage = "at[Mb, MW, MZ, MH, Mt, mu, nL:2, nH:1] is (yt/(4 Pi))^2 in terms of Gf, aEW[mu] and aQCD[mu].";
ab::usage = "ab[Mb, MW, MZ, MH, Mt, mu, nL:2, nH:1] is (yb/(4 Pi))^2 in terms of Gf, aEW[mu] and aQCD[mu].";
alam::usage = "alam[Mb, MW, MZ, MH, Mt, mu, nL:2, nH:1] is lam/(4 Pi)^2 in terms of Gf, aEW[mu] and aQCD[mu].";
vev::usage = "vev[Mb, MW, MZ, MH, Mt, mu, nL:2, nH:1] is the tree-level minimum in terms of Gf, aEW[mu] and aQCD[mu].";
alphaGF::usage = "alphaGF[Mb, MW, MZ, MH, Mt, mu, nL:2, nH:1] is alpha(mu) in terms of Gf and aQCD[mu].";
P2MS::usage = "P2MS[Mb, MW, MZ, MH, Mt, mu] gives rules for a10, a20, as0, at0, ab0, alam0 and mphi0 at mu. The options \"EW\", \"Mixed\" and \"QCD\" are numbers of loops; \"asMZ\" is alpha_s(MZ) with five flavours.";

XMMW::usage = "XMMW[g1, g2, gs, yb, yt, lam, m, mu] gives rules for xMMW[i, j].";
XMMZ::usage = "XMMZ[g1, g2, gs, yb, yt, lam, m, mu] gives rules for xMMZ[i, j].";
XMMH::usage = "XMMH[g1, g2, gs, yb, yt, lam, m, mu] gives rules for xMMH[i, j].";
XMT::usage = "XMT[g1, g2, gs, yb, yt, lam, m, mu] gives rules for xMT[i, j] with i > 0.";
XMB::usage = "XMB[g1, g2, gs, yb, yt, lam, m, mu] gives rules for xMB[i, j] with i > 0.";
XMTQCD::usage = "XMTQCD[g1, g2, gs, yb, yt, lam, m, mu] gives rules for xMT[0, j], to three loops.";
XMBQCD::usage = "XMBQCD[g1, g2, gs, yb, yt, lam, m, mu] gives rules for xMB[0, j], to two loops.";
XdRbar::usage = "XdRbar[g1, g2, gs, yb, yt, lam, m, mu] gives rules for xdRbar[i, j].";

MW::usage = "MW[g1, g2, gs, yb, yt, lam, m, mu] or MW[rules] is the pole mass of the W.";
MZ::usage = "MZ[g1, g2, gs, yb, yt, lam, m, mu] or MZ[rules] is the pole mass of the Z.";
MH::usage = "MH[g1, g2, gs, yb, yt, lam, m, mu] or MH[rules] is the pole mass of the Higgs boson.";
MT::usage = "MT[g1, g2, gs, yb, yt, lam, m, mu] or MT[rules] is the pole mass of the top quark.";
MB::usage = "MB[g1, g2, gs, yb, yt, lam, m, mu] or MB[rules] is the pole mass of the bottom quark.";
GF::usage = "GF[g1, g2, gs, yb, yt, lam, m, mu] or GF[rules] is the Fermi constant.";

RunSM::usage = "RunSM[g1, g2, gs, yb, yt, lam, m, mu, muOut] gives {g1, g2, gs, yb, yt, lam, m, muOut}, at three loops. RunSM[rules, muOut] gives rules.";
RunSMwithBetas::usage = "RunSMwithBetas is as RunSM, but pairs each value with the derivative of its a_i, or of m, in Log[mu^2].";
RunSMcouplings::usage = "RunSMcouplings[g1, g2, gs, yb, yt, lam, mu, muOut, L] gives {g1, g2, gs, yb, yt, lam, muOut}, at L loops. RunSMcouplings[rules, muOut, L] gives rules.";
RunQCD::usage = "RunQCD[muOut, as0, mu0, L, nf] is alpha_s(muOut) from as0 = alpha_s(mu0), at L loops with nf flavours.";
RunQCDnf6::usage = "RunQCDnf6[muOut, asMZ, MZ, L, Mt, muDec:Mt] is the six-flavour alpha_s(muOut) from the five-flavour alpha_s(MZ), with the top decoupled at muDec.";

xW::usage = "xW[i, j] is the coefficient of aEW^i aQCD^j in mW(mu)^2/MW^2.";
xZ::usage = "xZ[i, j] is the coefficient of aEW^i aQCD^j in mZ(mu)^2/MZ^2.";
xH::usage = "xH[i, j] is the coefficient of aEW^i aQCD^j in mH(mu)^2/MH^2.";
xt::usage = "xt[i, j] is the coefficient of aEW^i aQCD^j in mt(mu)/Mt.";
xb::usage = "xb[i, j] is the coefficient of aEW^i aQCD^j in mb(mu)/Mb.";
yW::usage = "yW[i, j] is the coefficient of aEW^i aQCD^j in g2^2/(2^(5/2) Gf MW^2).";
yZ::usage = "yZ[i, j] is the coefficient of aEW^i aQCD^j in (g2^2 + 3/5 g1^2)/(2^(5/2) Gf MZ^2).";
yH::usage = "yH[i, j] is the coefficient of aEW^i aQCD^j in lam/(2^(-1/2) Gf MH^2).";
yT::usage = "yT[i, j] is the coefficient of aEW^i aQCD^j in yt/(2^(3/4) Gf^(1/2) Mt).";
yB::usage = "yB[i, j] is the coefficient of aEW^i aQCD^j in yb/(2^(3/4) Gf^(1/2) Mb).";
dr::usage = "dr[i, j] is the coefficient of aEW^i aQCD^j in Sqrt[2] Gf vev^2, in pole masses.";
daGF::usage = "daGF[i, j] is the coefficient of (alphaF/(4 Pi))^i aQCD^j in alpha(mu)/alphaF, with alphaF = Sqrt[2] Gf MW^2 (1 - MW^2/MZ^2)/Pi.";
xMMW::usage = "xMMW[i, j] is the coefficient of aEW^i aQCD^j in MW^2/mW(mu)^2.";
xMMZ::usage = "xMMZ[i, j] is the coefficient of aEW^i aQCD^j in MZ^2/mZ(mu)^2.";
xMMH::usage = "xMMH[i, j] is the coefficient of aEW^i aQCD^j in MH^2/mH(mu)^2.";
xMT::usage = "xMT[i, j] is the coefficient of aEW^i aQCD^j in Mt/mt(mu).";
xMB::usage = "xMB[i, j] is the coefficient of aEW^i aQCD^j in Mb/mb(mu).";
xdRbar::usage = "xdRbar[i, j] is the coefficient of aEW^i aQCD^j in Sqrt[2] Gf vev^2, in running masses.";

aEW::usage = "aEW[mu] is alpha(mu)/(4 Pi).";
aQCD::usage = "aQCD[mu] is alpha_s(mu)/(4 Pi), with six flavours.";
Gf::usage = "Gf is the Fermi constant, in GeV^-2.";
EW::usage = "EW[n] names the order aEW^n in the option \"IncludedCorrections\".";
QCD::usage = "QCD[n] names the order aQCD^n in the option \"IncludedCorrections\".";
MIXED::usage = "MIXED[i, j] names the order aEW^i aQCD^j in the option \"IncludedCorrections\".";

g1::usage = "g1 is the U(1) coupling, Sqrt[5/3] g'.";
g2::usage = "g2 is the SU(2) coupling.";
gs::usage = "gs is the SU(3) coupling.";
yb::usage = "yb is the bottom Yukawa coupling.";
yt::usage = "yt is the top Yukawa coupling.";
lam::usage = "lam is the quartic coupling in V = -m^2/2 |phi|^2 + lam |phi|^4.";
m::usage = "m is the mass parameter in V = -m^2/2 |phi|^2 + lam |phi|^4.";
scale::usage = "scale is mu, in GeV.";
Protect[g1, g2, gs, yb, yt, lam, m, scale];

Begin["`Private`"];

General::mrfail = "`1`.";
General::mrwarn = "`1`.";

folder = DirectoryName[$InputFileName];
Get[FileNameJoin[{folder, "program.m"}]];

If[!StringQ[$MatchrunProgram],
  $MatchrunProgram = ExpandFileName[FileNameJoin[{folder, "..", "..", "..", "bin", "matchrun"}]];
  If[!FileExistsQ[$MatchrunProgram], $MatchrunProgram = "matchrun"]];
If[!ValueQ[$AsPublished], $AsPublished = False];

EW[n_] := {n, 0};
QCD[n_] := {0, n};
MIXED[i_, j_] := {i, j};

electroweak = {EW[1], MIXED[1, 1], EW[2]};
qcd[loops_] := Array[QCD, loops];


(* Arguments and options *)

ruleQ[x_] := MatchQ[x, _Rule | _RuleDelayed];
optionQ[x_] := ruleQ[x] || MatchQ[x, {___?ruleQ}];

(* A call with a symbol waits for its value, as Plot and FindRoot need. *)
symbolicQ[x_] := !NumericQ[x] && FreeQ[x, _String | _List | _Rule | _RuleDelayed | _DirectedInfinity | Indeterminate | $Failed | Null];

(* With one argument, a1 and the like are the unknowns of rge.m. *)
waitsQ[f_, {_}] /; MemberQ[{a1, a2, at, ab, alam, vev}, f] := True;
waitsQ[_, arguments_] := Or @@ (symbolicQ /@ arguments);

optionName[name_Symbol] := SymbolName[name];
optionName[name_] := name;
byName[rules_] := (optionName[First[#]] -> Last[#]) & /@ Flatten[rules];

call[f_, body_, arguments_] := Block[{$caller = f, $options}, Catch[
  Module[{count = Length[arguments], unknown, result},
    While[count > 1 && optionQ[arguments[[count]]], count--];
    $options = byName[Drop[arguments, count]];
    unknown = Complement[First /@ $options, First /@ byName[Options[f]]];
    If[unknown =!= {}, fail["there is no option ", shown[First[unknown]]]];
    $options = Join[$options, byName[Options[f]]];
    result = body @@ Take[arguments, count];
    If[Head[result] === body, fail["these arguments do not fit; see ?", SymbolName[f]]];
    result],
  failure]];

(* Makes f public. `body` has its definitions, without options. *)
define[f_, body_, options___] := (
  Options[f] = {options, "AsPublished" :> $AsPublished};
  f[arguments___] /; !waitsQ[f, {arguments}] := call[f, body, {arguments}]);

includedOrders[] := With[{orders = option["IncludedCorrections"]},
  If[!MatchQ[orders, {{_Integer?NonNegative, _Integer?NonNegative} ...}] || MemberQ[orders, {0, 0}],
    fail["\"IncludedCorrections\" must be a list of EW[n], QCD[n] and MIXED[i, j]"]];
  Union[orders]];

orderText[{i_, j_}] := integerText[i] <> "," <> integerText[j];

orderFlags[orders_] := With[{usual = orderText /@ Join[electroweak, qcd[4]], wanted = orderText /@ orders},
  StringJoin[" --ew-loops=2 --qcd-loops=4",
    (" --without=" <> #) & /@ Complement[usual, wanted],
    (" --with=" <> #) & /@ Complement[wanted, usual]]];

parameterNames = {g1, g2, gs, yb, yt, lam, m, scale};

valuesFrom[rules_, names_] := With[{values = If[MatchQ[rules, {___?ruleQ}], names /. rules, names]},
  If[!(And @@ (NumericQ /@ values)),
    fail["the rules give no number for ", shown[Pick[names, NumericQ /@ values, False]]]];
  values];

massFlags[masses_] := numberFlags[{"Mb", "MW", "MZ", "MH", "Mt", "mu"}, masses];

startFlags[values_] := {
  MapThread[{" --start=", #1, "=", numberText[#2]} &, {{"g1", "g2", "gs", "yb", "yt", "lambda", "mphi"}, Most[values]}],
  " --start=ytau=0",
  numberFlags[{"mu"}, {Last[values]}]};


(* Coefficients. A point is the flags that say where; a series is {quantity, particle}. *)

onShell[masses_, {nL_:2, nH_:1}] := {" --scheme=OS", massFlags[masses], integerFlags[{"nL", "nH"}, {nL, nH}]};

running[values_] := Module[{u1, su2, su3, bottom, top, quartic, mass, mu, v},
  {u1, su2, su3, bottom, top, quartic, mass, mu} = N[exact /@ values, 30];
  If[quartic <= 0 || mass <= 0, fail["lam and m must be positive"]];
  v = mass/Sqrt[2 quartic];
  {" --scheme=MS", massFlags[{bottom v/Sqrt[2], su2 v/2, Sqrt[su2^2 + 3/5 u1^2] v/2, mass, top v/Sqrt[2], mu}]}];

(* For each series, the list of its coefficients at these orders. *)
coefficients[point_, seriesList_, {}] := Map[{} &, seriesList];
coefficients[point_, seriesList_, orders_] := Module[{ew, table, lookUp},
  ew = Max[0, Cases[orders, {i_?Positive, j_} :> i + j]];
  table = rows["coefficients", point,
    {" --quantity=", #} & /@ Union[First /@ seriesList],
    {" --particle=", #} & /@ DeleteCases[Union[Last /@ seriesList], ""],
    If[ew <= 2, integerFlags[{"ew-loops"}, {ew}], ""],
    integerFlags[{"qcd-loops"}, {Max[0, Cases[orders, {0, j_} :> j]]}]];
  table = Select[table, text[#, "value"] =!= "" &];
  table = {text[#, "quantity"], text[#, "particle"], text[#, "i"] <> "," <> text[#, "j"]} -> number[#, "value"] & /@ table;
  lookUp[{_, "W" | "Z" | "H" | ""}, {0, _}] := 0;
  lookUp[series_, order_] := Replace[Append[series, orderText[order]],
    Append[table, _ :> fail["the order (", orderText[order], ") is not available here"]]];
  Function[series, lookUp[series, #] & /@ orders] /@ seriesList];

(* For each head, its rules. *)
coefficientRules[point_, heads_, seriesList_, orders_] := MapThread[
  Function[{head, values}, Thread[(head @@@ orders) -> values]],
  {heads, coefficients[point, seriesList, orders]}];

(* For each series, 1 + the included terms. *)
sums[point_, seriesList_, a_, s_] := With[{orders = includedOrders[]},
  (1 + Total[#*(a^First[#]*s^Last[#] & /@ orders)]) & /@ coefficients[point, seriesList, orders]];


(* From pole masses. `result` takes the point, and the five masses and mu. *)

fromPoles[f_, result_, options___] := Module[{body},
  body[b_, w_, z_, higgs_, t_, mu_, tags___] /; Length[{tags}] <= 2 :=
    result[onShell[{b, w, z, higgs, t, mu}, {tags}], {b, w, z, higgs, t, mu}];
  define[f, body, options]];

bothSeries[f_, heads_, particle_, orders_, arrange_] :=
  fromPoles[f, Flatten[arrange[coefficientRules[#1, heads, {{"x", particle}, {"y", particle}}, orders]]] &];

bothSeries[XW, {xW, yW}, "W", electroweak, Transpose];
bothSeries[XZ, {xZ, yZ}, "Z", electroweak, Transpose];
bothSeries[XH, {xH, yH}, "H", electroweak, Transpose];
bothSeries[Xt, {xt, yT}, "t", electroweak, Transpose];
bothSeries[Xb, {xb, yB}, "b", electroweak, Transpose];
bothSeries[XtQCD, {xt, yT}, "t", qcd[4], Identity];
bothSeries[XbQCD, {xb, yB}, "b", qcd[3], Identity];
fromPoles[dROS, First[coefficientRules[#1, {dr}, {{"dr", ""}}, electroweak]] &];
fromPoles[dalphaGF, First[coefficientRules[#1, {daGF}, {{"alphaGF", ""}}, electroweak]] &];

(* `combine` takes the sums of the series, and then the squares of Mb, MW, MZ, MH and Mt. Eq. (7) of the paper. *)
expression[f_, seriesList_, qcdLoops_, combine_] := fromPoles[f,
  combine[sums[#1, seriesList, aEW[Last[#2]], aQCD[Last[#2]]], Most[#2]^2] &,
  "IncludedCorrections" -> Join[qcd[qcdLoops], electroweak]];

expression[mmWMMW, {{"x", "W"}}, 0, First[#1] &];
expression[mmZMMZ, {{"x", "Z"}}, 0, First[#1] &];
expression[mmHMMH, {{"x", "H"}}, 0, First[#1] &];
expression[mtMt, {{"x", "t"}}, 0, First[#1] &];
expression[mbMb, {{"x", "b"}}, 0, First[#1] &];
expression[a1, {{"y", "W"}, {"y", "Z"}}, 0, 5/3 2^(5/2) Gf (#2[[3]] Last[#1] - #2[[2]] First[#1])/(4 Pi)^2 &];
expression[a2, {{"y", "W"}}, 0, 2^(5/2) Gf #2[[2]] First[#1]/(4 Pi)^2 &];
expression[alam, {{"y", "H"}}, 0, 2^(-1/2) Gf #2[[4]] First[#1]/(4 Pi)^2 &];
expression[at, {{"y", "t"}}, 3, 2^(3/2) Gf #2[[5]] First[#1]^2/(4 Pi)^2 &];
expression[ab, {{"y", "b"}}, 2, 2^(3/2) Gf #2[[1]] First[#1]^2/(4 Pi)^2 &];
expression[vev, {{"dr", ""}}, 0, 2^(-1/4) Sqrt[First[#1]]/Sqrt[Gf] &];

alphaSeries[point_, {_, w_, z_, _, _, mu_}] := With[{tree = Sqrt[2] Gf w^2 (1 - w^2/z^2)/Pi},
  tree First[sums[point, {{"alphaGF", ""}}, tree/(4 Pi), aQCD[mu]]]];
fromPoles[alphaGF, alphaSeries, "IncludedCorrections" -> electroweak];

loopOption[name_, highest_] := With[{loops = option[name]},
  If[!MemberQ[Range[0, highest], loops], fail["\"", name, "\" must be an integer from 0 to ", ToString[highest]]];
  loops];

matched[b_, w_, z_, higgs_, t_, mu_] := Module[{orders, row},
  orders = Join[Array[EW, loopOption["EW", 2]], If[loopOption["Mixed", 2] == 2, {MIXED[1, 1]}, {}], qcd[loopOption["QCD", 4]]];
  row = First[rows["match --preset=paper --alpha=series", massFlags[{b, w, z, higgs, t, mu}], orderFlags[orders],
    numberFlags[{"alphas-mu"}, {sixFlavours[mu, option["asMZ"], z, 4, t]}]]];
  (* As in mr, these symbols are the user's own. *)
  Thread[(Symbol /@ {"a10", "a20", "as0", "at0", "ab0", "alam0", "mphi0"}) -> Join[
    (number[row, #]/(4 Pi))^2 & /@ {"g1", "g2", "gs", "yt", "yb"},
    {number[row, "lambda"]/(4 Pi)^2, number[row, "mphi"]}]]];
define[P2MS, matched, "EW" -> 2, "Mixed" -> 2, "QCD" -> 4, "asMZ" -> 0.1185];


(* From running parameters. `result` takes the list of g1, g2, gs, yb, yt, lam, m and mu. *)

fromParameters[f_, result_, options___] := Module[{body},
  body[rules_List] := result[valuesFrom[rules, parameterNames]];
  body[values__] /; Length[{values}] == 8 := result[{values}];
  define[f, body, options]];

inverseSeries[f_, head_, series_, orders_] :=
  fromParameters[f, First[coefficientRules[running[#], {head}, {series}, orders]] &];

inverseSeries[XMMW, xMMW, {"x", "W"}, electroweak];
inverseSeries[XMMZ, xMMZ, {"x", "Z"}, electroweak];
inverseSeries[XMMH, xMMH, {"x", "H"}, electroweak];
inverseSeries[XMT, xMT, {"x", "t"}, electroweak];
inverseSeries[XMB, xMB, {"x", "b"}, electroweak];
inverseSeries[XMTQCD, xMT, {"x", "t"}, qcd[3]];
inverseSeries[XMBQCD, xMB, {"x", "b"}, qcd[2]];
inverseSeries[XdRbar, xdRbar, {"dr", ""}, electroweak];

pole[f_, column_, qcdLoops_] := fromParameters[f,
  number[First[rows["poles", startFlags[#], orderFlags[includedOrders[]]]], column] &,
  "IncludedCorrections" -> Join[qcd[qcdLoops], electroweak]];

pole[MW, "MW", 0];
pole[MZ, "MZ", 0];
pole[MH, "MH", 0];
pole[MT, "Mt", 3];
pole[MB, "Mb", 2];
pole[GF, "GF", 0];


(* Running *)

columns = {"g1", "g2", "gs", "yb", "yt", "lambda", "mphi", "mu"};

runRow[values_, to_, loops_] := First[rows["run --derivatives", startFlags[values],
  numberFlags[{"to"}, {to}], integerFlags[{"rg-loops"}, {loops}]]];

runValues[rules_List, to_] := Thread[parameterNames -> runValues[Sequence @@ valuesFrom[rules, parameterNames], to]];
runValues[values__, to_] /; Length[{values}] == 8 := With[{row = runRow[{values}, to, 3]}, number[row, #] & /@ columns];
define[RunSM, runValues];

runPairs[rules_List, to_] := Thread[parameterNames -> runPairs[Sequence @@ valuesFrom[rules, parameterNames], to]];
runPairs[values__, to_] /; Length[{values}] == 8 := Module[{row = runRow[{values}, to, 3], ends, slopes},
  ends = number[row, #] & /@ Most[columns];
  slopes = number[row, "d_" <> #] & /@ Most[columns];
  slopes *= Join[2 Take[ends, 5]/(4 Pi)^2, {1/(4 Pi)^2, 1}];
  Append[Transpose[{ends, slopes}], number[row, "mu"]]];
define[RunSMwithBetas, runPairs];

runCouplings[rules_List, to_, loops_] := With[{names = Delete[parameterNames, 7]},
  Thread[names -> runCouplings[Sequence @@ valuesFrom[rules, names], to, loops]]];
runCouplings[values__, to_, loops_] /; Length[{values}] == 7 :=
  With[{row = runRow[Insert[{values}, 0, 7], to, loops]}, number[row, #] & /@ Delete[columns, 7]];
define[RunSMcouplings, runCouplings];

strongRow[to_, start_, from_, loops_, nf_, more_:""] := First[rows["alphas",
  numberFlags[{"to", "alphas", "from"}, {to, start, from}], integerFlags[{"loops", "nf"}, {loops, nf}], more]];

fixedFlavours[to_, start_, from_, loops_, nf_] := number[strongRow[to, start, from, loops, nf], "alphas"];
define[RunQCD, fixedFlavours];

sixFlavours[to_, start_, from_, loops_, t_] := sixFlavours[to, start, from, loops, t, t];
sixFlavours[to_, start_, from_, loops_, t_, threshold_] := With[
  {row = strongRow[threshold, start, from, loops, 5, {" --thresholds=", numberText[t], "@", numberText[threshold]}]},
  If[text[row, "nf"] =!= "6", fail["Mt = ", shown[t], " must be above the starting scale"]];
  fixedFlavours[to, number[row, "alphas"], threshold, loops, 6]];
define[RunQCDnf6, sixFlavours];

End[];

EndPackage[];
