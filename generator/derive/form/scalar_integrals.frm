* From projected diagrams to scalar integrals, exactly in d = 4 - 2 ep.
*
* Reads `NAME'.diagrams and writes `NAME'.scalar. The caller defines
*   LOOPS        the number of loops,
*   EXPAND       1 to expand around p = 0, or 0 to keep s = p^2,
*   LIGHTBOTTOM  1 to keep only the leading power of mb.
#-
Off statistics;

#define MASSIVE "w,z,h,t,b,tau,g,wxi,zxi"

Symbols d, ep, `MASSIVE', s, nL, nH, gs2, xiA, xiG;
Symbols mW, mZ, mB, mt, mb, mtau, mup, mdown, mlepton, gs, sqrt2, n;
Dimension d;
Indices mu0,...,mu15, nu0,...,nu15, x1,...,x4, rho, i1,...,i4;
Vectors p, k1, k2, q1,...,q5, v1, v2;
* over(x) is 1/x.
CFunctions over, trace5, chosen, others;
Function string;

* D<j><m> is 1/(m - qj^2); O is the zero mass.
#do j = 1,5
  #do m = {O,`MASSIVE'}
    Symbol D`j'`m';
  #enddo
#enddo

#include procedures.frm

Local amplitude =
#include `NAME'.diagrams
  ;

* Each loop gives i by its Wick rotation, and the diagrams add up to i times the amplitude.
Multiply i_^`LOOPS'*(-i_);
id n?{mup,mdown,mlepton} = 0;
#if `LIGHTBOTTOM'
  id mb = 0;
#endif
#call squareCouplings
#call takeTraces

id q1 = k1;
id q2 = k2;
id q3 = k1 - p;
id q4 = k2 - p;
id q5 = k1 - k2;
id p.p = s;
id d = 4 - 2*ep;
.sort

#if `EXPAND'
  #call expandInMomentum
#endif
#call numeratorsToDenominators
#do j = 1,5
  #call partialFractions(`j')
#enddo

AntiBracket ep, `MASSIVE', s, nL, nH, gs2, xiA, xiG;
.sort
Format nospaces;
#write <`NAME'.scalar> "%E", amplitude
.end
