g3 1 1 0	# one row for each operator
 3 50 1 0 0
 50 1
 0 0
 3 3 3
 0 0 0 1
 0 0 0 0 0
 136 3
 0 0
 2 0 0 0 0
V3 2 0
0 2
2 -1
o5
v1
n2
V4 0 0
o2
v3
v0
C0	# plus
o0
o2
v0
v1
o44
v2
C1	# minus
o1
o2
v0
v1
o41
v2
C2	# times
o2
o0
v0
v1
o1
v1
v2
C3	# divide
o3
o2
v0
v1
o0
v2
v0
C4	# constant over
o3
n3
o0
v0
v1
C5	# over constant
o3
o2
v0
v1
n7
C6	# remainder
o4
o2
n9
o2
v0
v1
v2
C7	# power
o5
o0
v0
o2
v1
v2
o0
v1
v2
C8	# cube
o5
o1
v0
n2
n3
C9	# fractional power
o5
o2
v0
v1
n-1.7
C10	# constant base
o5
n2.5
o2
v0
v1
C11	# square of a sum
o5
o54
4
v0
v1
o2
n-2
v2
n1
n2
C12	# quadratic form
o54
3
o2
v0
v0
o2
o2
n3
v0
v1
o2
v2
v1
C13	# less
o6
o2
v0
v1
o2
n0.5
v2
C14	# min
o11
3
o2
v0
v1
o5
v2
n2
n0.4
C15	# max
o12
3
o2
v0
v1
o5
v2
n2
n0.2
C16	# floor
o2
v2
o13
o2
n9
o2
v0
v1
C17	# ceil
o2
v2
o14
o3
v0
n0.3
C18	# abs
o15
o1
o2
v0
v1
n0.3
C19	# negate
o16
o2
v0
v1
C20	# tanh, of a product and of an affine function
o0
o37
o2
v0
v1
o37
o0
o2
n0.5
v1
o2
n0.4
v2
C21	# tan, of a product and of an affine function
o0
o38
o2
v0
v1
o38
o0
o2
n0.5
v1
o2
n0.4
v2
C22	# sqrt, of a product and of an affine function
o0
o39
o2
v0
v1
o39
o0
o2
n0.5
v1
o2
n0.4
v2
C23	# sinh, of a product and of an affine function
o0
o40
o2
v0
v1
o40
o0
o2
n0.5
v1
o2
n0.4
v2
C24	# sin, of a product and of an affine function
o0
o41
o2
v0
v1
o41
o0
o2
n0.5
v1
o2
n0.4
v2
C25	# log10, of a product and of an affine function
o0
o42
o2
v0
v1
o42
o0
o2
n0.5
v1
o2
n0.4
v2
C26	# log, of a product and of an affine function
o0
o43
o2
v0
v1
o43
o0
o2
n0.5
v1
o2
n0.4
v2
C27	# exp, of a product and of an affine function
o0
o44
o2
v0
v1
o44
o0
o2
n0.5
v1
o2
n0.4
v2
C28	# cosh, of a product and of an affine function
o0
o45
o2
v0
v1
o45
o0
o2
n0.5
v1
o2
n0.4
v2
C29	# cos, of a product and of an affine function
o0
o46
o2
v0
v1
o46
o0
o2
n0.5
v1
o2
n0.4
v2
C30	# atanh, of a product and of an affine function
o0
o47
o2
v0
v1
o47
o0
o2
n0.5
v1
o2
n0.4
v2
C31	# atan, of a product and of an affine function
o0
o49
o2
v0
v1
o49
o0
o2
n0.5
v1
o2
n0.4
v2
C32	# asinh, of a product and of an affine function
o0
o50
o2
v0
v1
o50
o0
o2
n0.5
v1
o2
n0.4
v2
C33	# asin, of a product and of an affine function
o0
o51
o2
v0
v1
o51
o0
o2
n0.5
v1
o2
n0.4
v2
C34	# acos, of a product and of an affine function
o0
o53
o2
v0
v1
o53
o0
o2
n0.5
v1
o2
n0.4
v2
C35	# acosh
o52
o0
n1.5
o2
v0
v1
C36	# atan2
o48
o1
o2
v0
v1
n0.3
o1
v2
n0.5
C37	# if with <
o35
o22
v0
v1
o2
v0
v1
o5
v2
n3
C38	# if with <=
o35
o23
v0
v1
o2
v0
v1
o5
v2
n3
C39	# if with >=
o35
o28
v0
v1
o2
v0
v1
o5
v2
n3
C40	# if with >
o35
o29
v0
v1
o2
v0
v1
o5
v2
n3
C41	# if with ==
o35
o24
o13
o2
n2
v0
n1
o2
v0
v1
o5
v2
n3
C42	# if with !=
o35
o30
o13
o2
n2
v0
n1
o2
v0
v1
o5
v2
n3
C43	# and
o35
o21
o22
v0
v1
o22
v1
v2
o2
v0
v1
o44
v2
C44	# or
o35
o20
o22
v0
v1
o22
v1
v2
o2
v0
v1
o44
v2
C45	# not
o35
o34
o22
v0
v1
o2
v0
v1
o44
v2
C46	# the branch not taken is undefined
o35
o29
v0
n0.5
o43
o1
v0
n0.5
o39
o1
n0.5
v0
C47	# piecewise linear
o2
v0
o64
4
n-2
n-1
n1
n0.4
n3
n0.7
n0.5
v1
C48	# defined variables
o2
v3
o41
v4
C49	# whole numbers
o2
o0
v0
n-3
o0
v1
n70000
O0 1
o54
3
o2
v4
v3
o43
v2
n5
x2
0 0.5
2 0.25
r
0 -1 1
1 2
2 -3
4 0.5
0 -1 1
1 2
2 -3
4 0.5
0 -1 1
1 2
2 -3
4 0.5
0 -1 1
1 2
2 -3
4 0.5
0 -1 1
1 2
2 -3
4 0.5
0 -1 1
1 2
2 -3
4 0.5
0 -1 1
1 2
2 -3
4 0.5
0 -1 1
1 2
2 -3
4 0.5
0 -1 1
1 2
2 -3
4 0.5
0 -1 1
1 2
2 -3
4 0.5
0 -1 1
1 2
2 -3
4 0.5
0 -1 1
1 2
2 -3
4 0.5
0 -1 1
1 2
b
0 0.1 0.9
0 0.1 0.9
0 0.1 0.9
k2
50
97
J0 3
0 1.5
1 0
2 0
J1 3
0 0
1 0
2 0
J2 3
0 0
1 0
2 1.5
J3 3
0 0
1 1.5
2 0
J4 2
0 1.5
1 0
J5 2
0 0
1 0
J6 3
0 0
1 0
2 1.5
J7 3
0 0
1 1.5
2 0
J8 1
0 1.5
J9 2
0 0
1 0
J10 2
0 0
1 0
J11 3
0 0
1 1.5
2 0
J12 3
0 1.5
1 0
2 0
J13 3
0 0
1 0
2 0
J14 3
0 0
1 0
2 1.5
J15 3
0 0
1 1.5
2 0
J16 3
0 1.5
1 0
2 0
J17 2
0 0
2 0
J18 2
0 0
1 0
J19 2
0 0
1 1.5
J20 3
0 1.5
1 0
2 0
J21 3
0 0
1 0
2 0
J22 3
0 0
1 0
2 1.5
J23 3
0 0
1 1.5
2 0
J24 3
0 1.5
1 0
2 0
J25 3
0 0
1 0
2 0
J26 3
0 0
1 0
2 1.5
J27 3
0 0
1 1.5
2 0
J28 3
0 1.5
1 0
2 0
J29 3
0 0
1 0
2 0
J30 3
0 0
1 0
2 1.5
J31 3
0 0
1 1.5
2 0
J32 3
0 1.5
1 0
2 0
J33 3
0 0
1 0
2 0
J34 3
0 0
1 0
2 1.5
J35 2
0 0
1 1.5
J36 3
0 1.5
1 0
2 0
J37 3
0 0
1 0
2 0
J38 3
0 0
1 0
2 1.5
J39 3
0 0
1 1.5
2 0
J40 3
0 1.5
1 0
2 0
J41 3
0 0
1 0
2 0
J42 3
0 0
1 0
2 1.5
J43 3
0 0
1 1.5
2 0
J44 3
0 1.5
1 0
2 0
J45 3
0 0
1 0
2 0
J46 1
0 0
J47 2
0 0
1 1.5
J48 3
0 1.5
1 0
2 0
J49 2
0 0
1 0
G0 3
0 1
1 0
2 -2
