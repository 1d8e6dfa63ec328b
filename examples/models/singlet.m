(* A real singlet S at one loop, in the layout of PyR@TE 3:
   V = -mu |H|^2 + lambda |H|^4 + mS2/2 S^2 + lamHS/2 |H|^2 S^2 + lamS/4 S^4, and g1 is g'. *)

GaugeCouplings = {g1, g2, g3};

\[Beta][g1, 1] = 41/6*g1^3;
\[Beta][g2, 1] = -19/6*g2^3;
\[Beta][g3, 1] = -7*g3^3;

YukawaCouplings = {Yu, Yd, Ye};

\[Beta][Yu, 1] = 3/2*(Yu.ConjugateTranspose[Yu] - Yd.ConjugateTranspose[Yd]).Yu - (17/12*g1^2 + 9/4*g2^2 + 8*g3^2)*Yu +
  Tr[3*ConjugateTranspose[Yu].Yu + 3*ConjugateTranspose[Yd].Yd + ConjugateTranspose[Ye].Ye]*Yu;
\[Beta][Yd, 1] = 3/2*(Yd.ConjugateTranspose[Yd] - Yu.ConjugateTranspose[Yu]).Yd - (5/12*g1^2 + 9/4*g2^2 + 8*g3^2)*Yd +
  Tr[3*ConjugateTranspose[Yu].Yu + 3*ConjugateTranspose[Yd].Yd + ConjugateTranspose[Ye].Ye]*Yd;
\[Beta][Ye, 1] = 3/2*Ye.ConjugateTranspose[Ye].Ye - (15/4*g1^2 + 9/4*g2^2)*Ye +
  Tr[3*ConjugateTranspose[Yu].Yu + 3*ConjugateTranspose[Yd].Yd + ConjugateTranspose[Ye].Ye]*Ye;

QuarticCouplings = {lambda, lamHS, lamS};

\[Beta][lambda, 1] = 24*lambda^2 + 1/2*lamHS^2 - 3*lambda*(g1^2 + 3*g2^2) + 3/8*((g1^2 + g2^2)^2 + 2*g2^4) +
  4*lambda*Tr[3*ConjugateTranspose[Yu].Yu + 3*ConjugateTranspose[Yd].Yd + ConjugateTranspose[Ye].Ye] -
  6*Tr[ConjugateTranspose[Yu].Yu.ConjugateTranspose[Yu].Yu] - 6*Tr[ConjugateTranspose[Yd].Yd.ConjugateTranspose[Yd].Yd] -
  2*Tr[ConjugateTranspose[Ye].Ye.ConjugateTranspose[Ye].Ye];
\[Beta][lamHS, 1] = lamHS*(4*lamHS + 6*lamS + 12*lambda - 3/2*g1^2 - 9/2*g2^2 +
  2*Tr[3*ConjugateTranspose[Yu].Yu + 3*ConjugateTranspose[Yd].Yd + ConjugateTranspose[Ye].Ye]);
\[Beta][lamS, 1] = 18*lamS^2 + 2*lamHS^2;

ScalarMassCouplings = {mS2};

\[Beta][mS2, 1] = 6*lamS*mS2 - 4*lamHS*mu;
