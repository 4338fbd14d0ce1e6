description: >
  The non-singlet anomalous dimensions at one and two loops, in powers of alpha_s/(4 pi), from the generating functions
  of their harmonic sums. Moch, Vermaseren and Vogt, hep-ph/0403192, eqs. 3.4 and 3.5.
# Each unknown is the sum over n of S(n) x^n; m marks a negative index.
equations:
  - S1' = (S1 + 1/(1-x))/(1-x)
  - S2' = (S2 + (1-x)*S1/x)/(1-x)
  - S3' = (S3 + (1-x)*S2/x)/(1-x)
  - Sm1' = (Sm1 - 1/(1+x))/(1-x)
  - Sm2' = (Sm2 + (1-x)*Sm1/x)/(1-x)
  - Sm3' = (Sm3 + (1-x)*Sm2/x)/(1-x)
  - S11' = (S11 + S1/x)/(1-x)
  - S12' = (S12 + S2/x)/(1-x)
  - S1m2' = (S1m2 + Sm2/x)/(1-x)
  - S21' = (S21 + (1-x)*S11/x)/(1-x)
initial:
  - S1(0) = S2(0) = S3(0) = Sm1(0) = Sm2(0) = Sm3(0) = 0
  - S11(0) = S12(0) = S1m2(0) = S21(0) = 0
parameters:
  one: 1/(1-x)
  both: x + 1/x # takes f(n) to f(n-1) + f(n+1)
combinations:
  CF: 2*both*S1 - 3*one
  CACF: 4*(2*S3/x - 17/24*one - 2*Sm3 - 28/3*S1 + both*(151/18*S1 + 2*S1m2 - 11/6*S2))
  CFnf: 4*(one/12 + 4/3*S1 - both*(11/9*S1 - S2/3))
  CFCF: 4*(4*Sm3 + 2*S1 + 2*S2 - 3/8*one + x*(S2 + 2*S3) - both*(S1 + 4*S1m2 + 2*S12 + 2*S21 + S3))
moments: 260
