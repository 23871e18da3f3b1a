g3 1 1 0	# problem unique
 2 2 1 0 0 	# vars, constraints, objectives, ranges, eqns
 2 0 0 0 0 0	# nonlinear constrs, objs; ccons: lin, nonlin, nd, nzlb
 0 0	# network constraints: nonlinear, linear
 2 0 0 	# nonlinear vars in constraints, objectives, both
 0 0 0 1	# linear network variables; functions; arith, flags
 0 0 0 0 0 	# discrete variables: binary, integer, nonlinear (b,c,o)
 3 2 	# nonzeros in Jacobian, obj. gradient
 14 2	# max name lengths: constraints, variables
 0 0 0 0 0	# common exprs: b,c,o,c1,o1
C0	#above_parabola
o16	#-
o5	#^
v0	#x1
n2
C1	#below_axis
o2	#*
n0.3
o16	#-
o44	#exp
v1	#x2
O0 0	#total
n0
x2	# initial guess
0 3	#x1
1 2	#x2
r	#2 ranges (rhs's)
2 1	#above_parabola
2 -0.3	#below_axis
b	#2 bounds (on variables)
3	#x1
3	#x2
k1	#intermediate Jacobian column lengths
1
J0 2	#above_parabola
0 0
1 1
J1 1	#below_axis
1 0
G0 2	#total
0 1
1 1
