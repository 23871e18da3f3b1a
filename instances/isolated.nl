g3 1 1 0	# problem isolated
 2 4 1 0 0 	# vars, constraints, objectives, ranges, eqns
 4 0 0 0 0 0	# nonlinear constrs, objs; ccons: lin, nonlin, nd, nzlb
 0 0	# network constraints: nonlinear, linear
 2 0 0 	# nonlinear vars in constraints, objectives, both
 0 0 0 1	# linear network variables; functions; arith, flags
 0 0 0 0 0 	# discrete variables: binary, integer, nonlinear (b,c,o)
 8 2 	# nonzeros in Jacobian, obj. gradient
 5 2	# max name lengths: constraints, variables
 0 0 0 0 0	# common exprs: b,c,o,c1,o1
C0	#north
o16	#-
o5	#^
v0	#x1
n2
C1	#south
o16	#-
o5	#^
v0	#x1
n2
C2	#east
o16	#-
o5	#^
v1	#x2
n2
C3	#west
o16	#-
o5	#^
v1	#x2
n2
O0 0	#total
n0
x2	# initial guess
0 3	#x1
1 2	#x2
r	#4 ranges (rhs's)
2 1	#north
2 1	#south
2 1	#east
2 1	#west
b	#2 bounds (on variables)
3	#x1
3	#x2
k1	#intermediate Jacobian column lengths
4
J0 2	#north
0 0
1 1
J1 2	#south
0 0
1 -1
J2 2	#east
0 1
1 0
J3 2	#west
0 -1
1 0
G0 2	#total
0 1
1 1
