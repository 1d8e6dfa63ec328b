(* The top quark's part of the effective potential, in the MS-bar scheme, through three loops in QCD:
   S. P. Martin, arXiv:1508.00912, Eqs. (4.34) to (4.38), as FlexibleSUSY quotes them.
   k = 1/(16 Pi^2), mt is the running mass, and l = Log[mt^2/Q^2]. *)

ln2terms = Log[2]^2 (Pi^2 - Log[2]^2) - 24 PolyLog[4, 1/2];

V1 = -3 (l - 3/2);
V2 = Nc CF (6 l^2 - 16 l + 18);
V3 = Nc CF (
    CG (-22/3 l^3 + 185/3 l^2 + (24 Zeta[3] - 1111/6) l + 2609/12 + 44/45 Pi^4 - 232/3 Zeta[3] + 16/3 ln2terms)
  + CF (-24 l^3 + 63 l^2 - (48 Zeta[3] + 121/2) l + 85/12 - 88/45 Pi^4 + 192 Zeta[3] - 32/3 ln2terms)
  + TF (48 l - 232/3 + 96 Zeta[3])
  + TF nq (8/3 l^3 - 52/3 l^2 + 142/3 l - 161/3 - 64/3 Zeta[3]));

V = k mt^4 (V1 + k g3^2 V2 + k^2 g3^4 V3);
