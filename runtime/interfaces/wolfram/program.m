(* Calls the program matchrun, for mr.m. A command holds only this package's own words, and digits. *)

(* The function that the user called, and the options that it was given, before its defaults. *)
$caller = Null;
$options = {};

option[name_String] := name /. $options;

fail[text__String] := (With[{head = $caller}, Message[head::mrfail, StringJoin[text]]]; Throw[$Failed, failure]);

shown[x_] := ToString[x, InputForm];

(* The leading 80 bits as a fraction, which is more than a long double holds. *)
exact[x_] := Which[
  !NumericQ[x] || !MatchQ[N[x], _Real], fail[shown[x], " is not a real number"],
  x == 0, 0,
  True, With[{unit = 2^(Floor[Log[2., Abs[N[x]]]] - 80)}, Floor[x/unit]*unit]];

numberText[x_] := With[{value = exact[x]},
  If[value == 0, "0", With[{exponent = Floor[Log[10., Abs[N[value]]]] - 22},
    ToString[Floor[value*10^-exponent + 1/2]] <> "e" <> ToString[exponent]]]];

integerText[n_Integer] := ToString[n];
integerText[x_] := fail[shown[x], " is not an integer"];

flags[names_List, texts_List] := MapThread[{" --", #1, "=", #2} &, {names, texts}];

numberFlags[names_List, values_List] := flags[names, numberText /@ values];

integerFlags[names_List, values_List] := flags[names, integerText /@ values];

variantFlag[] := Switch[option["AsPublished"],
  True, " --variant=paper",
  False, "",
  _, fail["the option \"AsPublished\" must be True or False"]];

quoted[path_String] := "'" <> StringReplace[path, "'" -> "'\\''"] <> "'";

(* Mathics3 10.0 hands the shell a command inside double quotes. With them or without, the first line
   does nothing, and the last ends in a comment. *)
shell[command_String] := Run[": #\" 2> /dev/null\n" <> command <> " #"];

takeLines[file_String] := With[{lines = ReadList[file, String]}, DeleteFile[file]; DeleteCases[lines, ""]];

(* Only the echoed inputs, which come last, may hold commas. The added blank keeps an empty field. *)
parsed[{}] := {};
parsed[{header_, lines___}] := With[{keys = StringSplit[First[StringSplit[header, ",input_"]], ","]},
  Thread[keys -> Take[StringSplit[StringReplace[#, "," -> ", "], ","], Length[keys]]] & /@ {lines}];

(* The rows of the program's CSV output, each as rules from a column's name to its text. *)
rows[words__] := Module[{command, out, err, status, lines, notes},
  If[!StringQ[$MatchrunProgram], fail["$MatchrunProgram must be the path of the program matchrun"]];
  (* This interface has pole masses only, so advice to use another form of an input is of no help. *)
  command = StringJoin[quoted[$MatchrunProgram], " ", words, variantFlag[], " --format=csv --no-warn=form"];
  {out, err} = {Close[OpenWrite[]], Close[OpenWrite[]]};
  status = shell[command <> " > " <> quoted[out] <> " 2> " <> quoted[err]];
  {lines, notes} = takeLines /@ {out, err};
  notes = StringReplace[#, RegularExpression["^matchrun[a-z ]*: (error|warning): "] -> ""] & /@ notes;
  If[status =!= 0, fail[StringJoin[Riffle[notes, "; "]]]];
  With[{head = $caller}, Scan[Message[head::mrwarn, #] &, notes]];
  parsed[lines]];

text[row_List, key_String] := StringTrim[key /. row];

(* With the precision of a long double. *)
number[row_List, key_String] := With[{parts = StringSplit[text[row, key], "e"]},
  ToExpression[First[parts] <> "`19"]*10^If[Length[parts] == 2, ToExpression[Last[parts]], 0]];
