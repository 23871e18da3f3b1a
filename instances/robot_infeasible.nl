g3 1 1 0	# problem robot_infeasible
 7 3 1 0 3 	# vars, constraints, objectives, ranges, eqns
 3 1 0 0 0 0	# nonlinear constrs, objs; ccons: lin, nonlin, nd, nzlb
 0 0	# network constraints: nonlinear, linear
 7 7 7 	# nonlinear vars in constraints, objectives, both
 0 0 0 1	# linear network variables; functions; arith, flags
 0 0 0 0 0 	# discrete variables: binary, integer, nonlinear (b,c,o)
 21 7 	# nonzeros in Jacobian, obj. gradient
 10 8	# max name lengths: constraints, variables
 0 0 0 0 0	# common exprs: b,c,o,c1,o1
C0	#reach_x
o54	# sumlist
7	# (n)
o46	#cos
v0	#angle[0]
o46	#cos
v1	#angle[1]
o46	#cos
v2	#angle[2]
o46	#cos
v3	#angle[3]
o46	#cos
v4	#angle[4]
o46	#cos
v5	#angle[5]
o2	#*
n0.5
o46	#cos
v6	#angle[6]
C1	#reach_y
o54	# sumlist
7	# (n)
o41	#sin
v0	#angle[0]
o41	#sin
v1	#angle[1]
o41	#sin
v2	#angle[2]
o41	#sin
v3	#angle[3]
o41	#sin
v4	#angle[4]
o41	#sin
v5	#angle[5]
o2	#*
n0.5
o41	#sin
v6	#angle[6]
C2	#impossible
o54	# sumlist
8	# (n)
o46	#cos
v0	#angle[0]
o46	#cos
v1	#angle[1]
o46	#cos
v2	#angle[2]
o46	#cos
v3	#angle[3]
o46	#cos
v4	#angle[4]
o46	#cos
v5	#angle[5]
o2	#*
n0.5
o46	#cos
v6	#angle[6]
o16	#-
o5	#^
o54	# sumlist
8	# (n)
o46	#cos
v0	#angle[0]
o46	#cos
v1	#angle[1]
o46	#cos
v2	#angle[2]
o46	#cos
v3	#angle[3]
o46	#cos
v4	#angle[4]
o46	#cos
v5	#angle[5]
o2	#*
n0.5
o46	#cos
v6	#angle[6]
n-4.0
n2
O0 0	#turning
o54	# sumlist
7	# (n)
o5	#^
v0	#angle[0]
n2
o5	#^
v1	#angle[1]
n2
o5	#^
v2	#angle[2]
n2
o5	#^
v3	#angle[3]
n2
o5	#^
v4	#angle[4]
n2
o5	#^
v5	#angle[5]
n2
o5	#^
v6	#angle[6]
n2
x7	# initial guess
0 0	#angle[0]
1 0	#angle[1]
2 0	#angle[2]
3 0	#angle[3]
4 0	#angle[4]
5 0	#angle[5]
6 0	#angle[6]
r	#3 ranges (rhs's)
4 4.0	#reach_x
4 4.0	#reach_y
4 5.0	#impossible
b	#7 bounds (on variables)
0 -2.356194 2.356194	#angle[0]
0 -2.356194 2.356194	#angle[1]
0 -2.356194 2.356194	#angle[2]
0 -2.356194 2.356194	#angle[3]
0 -2.356194 2.356194	#angle[4]
0 -2.356194 2.356194	#angle[5]
0 -2.356194 2.356194	#angle[6]
k6	#intermediate Jacobian column lengths
3
6
9
12
15
18
J0 7	#reach_x
0 0
1 0
2 0
3 0
4 0
5 0
6 0
J1 7	#reach_y
0 0
1 0
2 0
3 0
4 0
5 0
6 0
J2 7	#impossible
0 0
1 0
2 0
3 0
4 0
5 0
6 0
G0 7	#turning
0 0
1 0
2 0
3 0
4 0
5 0
6 0
