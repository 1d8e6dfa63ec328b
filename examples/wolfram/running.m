(* Coefficients, matching, and running to 1e20 GeV, with a plot of lambda in lambda.svg.
   The folder share/matchrun/wolfram of the installation must be in $Path. *)
Get["mr.m"];

masses = {4.93482, 80.385, 91.1876, 125.7, 173.21};  (* Mb, MW, MZ, MH, Mt *)
mu = Last[masses];

Print["mW^2/MW^2 = ", InputForm[mmWMMW @@ Append[masses, mu]]];

matched = P2MS @@ Append[masses, mu];
start = Join[
  Thread[{g1, g2, gs, yt, yb} -> 4 Pi Sqrt[{a10, a20, as0, at0, ab0} /. matched]],
  {lam -> (4 Pi)^2 alam0, m -> mphi0, scale -> mu} /. matched];

points = Table[{power, N[lam /. RunSM[start, 10^power]]}, {power, 2, 20, 2}];
Print["lambda(1e20 GeV) = ", InputForm[points[[-1, 2]]]];

Export["lambda.svg", ListLinePlot[points, AxesLabel -> {"log10(mu/GeV)", "lambda"}]];
