g3 1 1 0	# problem nactive
 2 3 1 0 0 	# vars, constraints, objectives, ranges, eqns
 3 0 0 0 0 0	# nonlinear constrs, objs; ccons: lin, nonlin, nd, nzlb
 0 0	# network constraints: nonlinear, linear
 1 0 0 	# nonlinear vars in constraints, objectives, both
 0 0 0 1	# linear network variables; functions; arith, flags
 0 0 0 0 0 	# discrete variables: binary, integer, nonlinear (b,c,o)
 6 1 	# nonzeros in Jacobian, obj. gradient
 8 2	# max name lengths: constraints, variables
 0 0 0 0 0	# common exprs: b,c,o,c1,o1
C0	#far_left
o2	#*
n0.5
o16	#-
o5	#^
v0	#x2
n2
C1	#inside
o16	#-
o5	#^
v0	#x2
n2
C2	#outside
o5	#^
v0	#x2
n2
O0 0	#first
n0
x2	# initial guess
0 10	#x2
1 -20	#x1
r	#3 ranges (rhs's)
2 0.5	#far_left
2 0	#inside
2 0	#outside
b	#2 bounds (on variables)
3	#x2
3	#x1
k1	#intermediate Jacobian column lengths
3
J0 2	#far_left
0 0
1 -0.5
J1 2	#inside
0 0
1 1
J2 2	#outside
0 0
1 -1
G0 1	#first
1 1
