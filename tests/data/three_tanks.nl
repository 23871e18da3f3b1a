g3 1 1 0	# problem three_tanks
 7 5 1 0 0 	# vars, constraints, objectives, ranges, eqns
 1 1 0 0 0 0	# nonlinear constrs, objs; ccons: lin, nonlin, nd, nzlb
 0 0	# network constraints: nonlinear, linear
 3 3 3 	# nonlinear vars in constraints, objectives, both
 0 0 0 1	# linear network variables; functions; arith, flags
 3 1 0 0 0 	# discrete variables: binary, integer, nonlinear (b,c,o)
 13 7 	# nonzeros in Jacobian, obj. gradient
 0 0	# max name lengths: constraints, variables
 0 0 0 0 0	# common exprs: b,c,o,c1,o1
C0
o54
3
o44
o2
n0.25
v0
o44
o2
n0.25
v1
o44
o2
n0.25
v2
C1
n0
C2
n0
C3
n0
C4
n0
O0 0
o54
3
o2
n0.5
o5
v0
n2
o2
n0.3333333333333333
o5
v1
n2
o2
n0.25
o5
v2
n2
x0
r
1 0
2 9
1 0
1 0
1 0
b
0 0 8
0 0 8
0 0 8
0 0 1
0 0 1
0 0 1
0 1 5
k6
3
6
9
10
11
12
J0 4
0 0
1 0
2 0
6 -3
J1 3
0 1
1 1
2 1
J2 2
0 1
3 -8
J3 2
1 1
4 -8
J4 2
2 1
5 -8
G0 7
0 0
1 0
2 0
3 5
4 6
5 7
6 3
