#: WorkSpace 200M
#: MaxTermSize 200K
* From one-particle irreducible diagrams to scalar vacuum integrals, exactly in d = 4 - 2 ep. The units are t = 1.
*
* Reads `NAME'.diagrams and writes `NAME'.scalar. The caller defines
*   LOOPS   the number of loops,
*   POWERS  the highest power of s = p^2, or 0 if no momentum flows.
#-
Off statistics;

* The bare squared masses are x (1 + dh) + dg for the Higgs boson, dg for the Goldstone bosons, and (1 + dm)^2 for the
* top. ct counts these insertions, and small the powers of p. over is 1/(x - 1), and sw2 is sin^2(theta_W).
Symbols d, ep, x, over, h, mt, mW, mZ, mB, sqrt2, gs, nL, sw2, xiG, dh, dm, dg, s, n, m, j;
Symbols ct(:{3-`LOOPS'}), small(:{2*`POWERS'+1}), pairs, higgs, top, goldstone, massless;
* P<n>m<m> is 1/(qn^2 + mass) and N<n> is qn^2, both Euclidean; m = 0, 1, 2 stands for the masses 0, x, 1.
Symbols N1,...,N6;
AutoDeclare Symbols P;
Dimension 3;
AutoDeclare Indices c, a;
Indices i1,...,i5;
Dimension d;
Indices x1, x2, al1, al2, al3, mu0,...,mu12, nu0,...,nu12;
* plus<n> and minus<n> are qn + p and qn - p.
Vectors p, q1,...,q6, plus1,...,plus6, minus1,...,minus6;
* D(line, flow of p, kind) is a bare propagator, and prop(line, flow of p, m) one with a renormalised mass.
CFunctions D, prop, T, half;
Tensor average;

Local amplitude =
#include `NAME'.diagrams
  ;

* Each loop gives i by its Wick rotation, and the diagrams add up to i times the amplitude.
Multiply i_^{`LOOPS'-1};
#if `POWERS'
  id xiG = 0;
#endif
id mB^2 = mZ^2 - mW^2;
id mW^2 = mZ^2*(1 - sw2);
id sqrt2^2 = 2;
id sqrt2^-2 = 1/2;
.sort

* Colour, by the Fierz identity of SU(3).
repeat id T(i1?,i2?,i5?)*T(i3?,i4?,i5?) = (d_(i1,i4)*d_(i3,i2) - d_(i1,i2)*d_(i3,i4)/3)/2;
.sort

* One line at a time, because FORM multiplies everything out before it truncates.
id h = x*(1 + ct*dh);
id mt = 1 + ct*dm;
repeat id once D(n?,j?,higgs) = prop(n,j,1)*(1 - ct*(x*dh + dg)*prop(n,j,1) + (ct*(x*dh + dg)*prop(n,j,1))^2);
repeat id once D(n?,j?,top) = prop(n,j,2)*(1 - ct*dm*(2 + ct*dm)*prop(n,j,2) + (2*ct*dm*prop(n,j,2))^2);
repeat id once D(n?,j?,goldstone) = prop(n,j,0)*(1 - ct*dg*prop(n,j,0) + (ct*dg*prop(n,j,0))^2);
id D(n?,j?,massless) = prop(n,j,0);
#if `LOOPS' < 3
  id ct = 1;
#endif
.sort
Tracen 1;
Tracen 2;
.sort

#if `POWERS'
  #do i = 1,6
    id plus`i' = q`i' + small*p;
    id minus`i' = q`i' - small*p;
    id p.p = s;
    if (count(small,1) > {2*`POWERS'}) Discard;
    .sort
  #enddo
  #do i = 1,6
    repeat id once prop(`i',j?!{0,0},m?) = prop(`i',0,m)*(1 + (2*j*small*p.q`i' + small^2*s)*prop(`i',j,m));
    if (count(small,1) > {2*`POWERS'}) Discard;
    .sort
  #enddo
  if (count(small,1) != multipleof(2)) Discard;
  id small = 1;
  id p.q4 = p.q1 - p.q2;
  id p.q5 = p.q2 - p.q3;
  id p.q6 = p.q3 - p.q1;
  .sort
* The average over the directions of p. pairs^n stands for 1/(d (d + 2) ... (d + 2 n - 2)).
  ToTensor p,average;
  id average(?a) = dd_(?a)*half(nargs_(?a)/2);
  id half(n?) = s^n*pairs^n;
#endif

#do i = 1,6
  #do m = 0,2
    id prop(`i',0,`m') = P`i'm`m';
  #enddo
#enddo
.sort
#include products.h
id d = 4 - 2*ep;
.sort

* Leaves one mass on each line. A numerator is massless, so the identities need no families of integrals.
#do i = 1,6
  id N`i' = 1/P`i'm0;
  repeat;
    id P`i'm1/P`i'm0 = 1 - x*P`i'm1;
    id P`i'm2/P`i'm0 = 1 - P`i'm2;
    id P`i'm0*P`i'm1 = (P`i'm0 - P`i'm1)/x;
    id P`i'm0*P`i'm2 = P`i'm0 - P`i'm2;
    id P`i'm1*P`i'm2 = (P`i'm2 - P`i'm1)*over;
  endrepeat;
  .sort
#enddo

* Factors A(t) make every integral a three-loop one, so that one reduction serves all orders.
#do i = {`LOOPS'+1},3
  Multiply P`i'm2;
#enddo
.sort
Format nospaces;
#write <`NAME'.scalar> "%E", amplitude
.end
