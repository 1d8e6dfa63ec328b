* The steps of scalar_integrals.frm.

* Every amplitude is even in the unsquared masses and couplings; the reader rejects any that is left.
#procedure squareCouplings
  id sqrt2^2 = 2;
  id gs^2 = gs2;
  id mB^2 = z - w;
  id mW^2 = w;
  id mZ^2 = z;
  id mZ^-2 = 1/z;
  id mt^2 = t;
  id mb^2 = b;
  id mtau^2 = tau;
  .sort
#endprocedure

* In a trace with gamma5, any four of the matrices go into the epsilon tensor, and the rest into an ordinary trace.
* The two epsilon tensors of a diagram contract in d dimensions.
#procedure takeTraces
  #do line = 1,2
    id trace5(`line',?a) = distrib_(-1,4,chosen,others,?a);
    id chosen(i1?,i2?,i3?,i4?)*others(?a) = e_(i1,i2,i3,i4)*gi_(`line')*string(?a);
    repeat id string(i1?,?a) = g_(`line',i1)*string(?a);
    id string = 1;
  #enddo
  Contract;
  #do line = 3,1,-1
    Tracen `line';
  #enddo
  .sort
#endprocedure

* The term of order p^0, averaged over the directions of p. A projector divides by s at most once.
#procedure expandInMomentum
  #do m = {`MASSIVE'}
    id over(`m' - s) = (1 + s/`m')/`m';
  #enddo
  repeat;
    if (count(p,1,s,2) > 0) Discard;
    #do m = {O,`MASSIVE'}
      id once D3`m' = D1`m'*(1 + (s - 2*k1.p)*D3`m');
      id once D4`m' = D2`m'*(1 + (s - 2*k2.p)*D4`m');
    #enddo
  endrepeat;
  if (count(p,1,s,2) != 0) Discard;
  id p.v1?^2 = s*v1.v1*over(4 - 2*ep);
  id p.v1?*p.v2? = s*v1.v2*over(4 - 2*ep);
  .sort
#endprocedure

#procedure numeratorsToDenominators
  id k1.k2 = (k1.k1 + k2.k2 + 1/D5O)/2;
  id k1.p = (k1.k1 + s + 1/D3O)/2;
  id k2.p = (k2.k2 + s + 1/D4O)/2;
  id k1.k1 = -1/D1O;
  id k2.k2 = -1/D2O;
  .sort
#endprocedure

* Leaves one mass on line j, and a numerator only if the line has no denominator.
#procedure partialFractions(j)
  repeat;
    #do x = {`MASSIVE'}
      id D`j'`x'/D`j'O = 1 - `x'*D`j'`x';
      id D`j'`x'*D`j'O = (D`j'O - D`j'`x')/`x';
    #enddo
  endrepeat;
  .sort
  repeat;
    #do x = {`MASSIVE'}
      #do y = {`MASSIVE'}
        #if "`x'" < "`y'"
          id D`j'`x'*D`j'`y' = (D`j'`y' - D`j'`x')*over(`x' - `y');
        #endif
      #enddo
    #enddo
  endrepeat;
  .sort
#endprocedure
