g3 1 1 0	# problem portfolio
 51 54 1 0 4 	# vars, constraints, objectives, ranges, eqns
 1 0 0 0 0 0	# nonlinear constrs, objs; ccons: lin, nonlin, nd, nzlb
 0 0	# network constraints: nonlinear, linear
 27 0 0 	# nonlinear vars in constraints, objectives, both
 0 0 0 1	# linear network variables; functions; arith, flags
 24 0 0 0 0 	# discrete variables: binary, integer, nonlinear (b,c,o)
 246 24 	# nonzeros in Jacobian, obj. gradient
 20 21	# max name lengths: constraints, variables
 0 0 0 0 0	# common exprs: b,c,o,c1,o1
C0	#risk
o54	# sumlist
27	# (n)
o5	#^
v24	#exposure[stocks]
n2
o5	#^
v25	#exposure[rates]
n2
o5	#^
v26	#exposure[commodities]
n2
o5	#^
o2	#*
n5.5
v0	#share[0]
n2
o5	#^
o2	#*
n12.7
v1	#share[1]
n2
o5	#^
o2	#*
n15.8
v2	#share[2]
n2
o5	#^
o2	#*
n11.5
v3	#share[3]
n2
o5	#^
o2	#*
n9.3
v4	#share[4]
n2
o5	#^
o2	#*
n6.9
v5	#share[5]
n2
o5	#^
o2	#*
n10.5
v6	#share[6]
n2
o5	#^
o2	#*
n15.8
v7	#share[7]
n2
o5	#^
o2	#*
n13.5
v8	#share[8]
n2
o5	#^
o2	#*
n10.9
v9	#share[9]
n2
o5	#^
o2	#*
n14.5
v10	#share[10]
n2
o5	#^
o2	#*
n7.6
v11	#share[11]
n2
o5	#^
o2	#*
n10.7
v12	#share[12]
n2
o5	#^
o2	#*
n15.5
v13	#share[13]
n2
o5	#^
o2	#*
n11.4
v14	#share[14]
n2
o5	#^
o2	#*
n10.1
v15	#share[15]
n2
o5	#^
o2	#*
n8.0
v16	#share[16]
n2
o5	#^
o2	#*
n11.0
v17	#share[17]
n2
o5	#^
o2	#*
n15.5
v18	#share[18]
n2
o5	#^
o2	#*
n5.1
v19	#share[19]
n2
o5	#^
o2	#*
n13.6
v20	#share[20]
n2
o5	#^
o2	#*
n14.0
v21	#share[21]
n2
o5	#^
o2	#*
n14.7
v22	#share[22]
n2
o5	#^
o2	#*
n13.1
v23	#share[23]
n2
C1	#exposed[stocks]
n0
C2	#exposed[rates]
n0
C3	#exposed[commodities]
n0
C4	#fully_invested
n0
C5	#few_funds
n0
C6	#least[0]
n0
C7	#least[1]
n0
C8	#least[2]
n0
C9	#least[3]
n0
C10	#least[4]
n0
C11	#least[5]
n0
C12	#least[6]
n0
C13	#least[7]
n0
C14	#least[8]
n0
C15	#least[9]
n0
C16	#least[10]
n0
C17	#least[11]
n0
C18	#least[12]
n0
C19	#least[13]
n0
C20	#least[14]
n0
C21	#least[15]
n0
C22	#least[16]
n0
C23	#least[17]
n0
C24	#least[18]
n0
C25	#least[19]
n0
C26	#least[20]
n0
C27	#least[21]
n0
C28	#least[22]
n0
C29	#least[23]
n0
C30	#most[0]
n0
C31	#most[1]
n0
C32	#most[2]
n0
C33	#most[3]
n0
C34	#most[4]
n0
C35	#most[5]
n0
C36	#most[6]
n0
C37	#most[7]
n0
C38	#most[8]
n0
C39	#most[9]
n0
C40	#most[10]
n0
C41	#most[11]
n0
C42	#most[12]
n0
C43	#most[13]
n0
C44	#most[14]
n0
C45	#most[15]
n0
C46	#most[16]
n0
C47	#most[17]
n0
C48	#most[18]
n0
C49	#most[19]
n0
C50	#most[20]
n0
C51	#most[21]
n0
C52	#most[22]
n0
C53	#most[23]
n0
O0 1	#expected_return
n0
x0	# initial guess
r	#54 ranges (rhs's)
1 56.25	#risk
4 0	#exposed[stocks]
4 0	#exposed[rates]
4 0	#exposed[commodities]
4 1	#fully_invested
1 5	#few_funds
1 0	#least[0]
1 0	#least[1]
1 0	#least[2]
1 0	#least[3]
1 0	#least[4]
1 0	#least[5]
1 0	#least[6]
1 0	#least[7]
1 0	#least[8]
1 0	#least[9]
1 0	#least[10]
1 0	#least[11]
1 0	#least[12]
1 0	#least[13]
1 0	#least[14]
1 0	#least[15]
1 0	#least[16]
1 0	#least[17]
1 0	#least[18]
1 0	#least[19]
1 0	#least[20]
1 0	#least[21]
1 0	#least[22]
1 0	#least[23]
1 0	#most[0]
1 0	#most[1]
1 0	#most[2]
1 0	#most[3]
1 0	#most[4]
1 0	#most[5]
1 0	#most[6]
1 0	#most[7]
1 0	#most[8]
1 0	#most[9]
1 0	#most[10]
1 0	#most[11]
1 0	#most[12]
1 0	#most[13]
1 0	#most[14]
1 0	#most[15]
1 0	#most[16]
1 0	#most[17]
1 0	#most[18]
1 0	#most[19]
1 0	#most[20]
1 0	#most[21]
1 0	#most[22]
1 0	#most[23]
b	#51 bounds (on variables)
0 0 0.35	#share[0]
0 0 0.35	#share[1]
0 0 0.35	#share[2]
0 0 0.35	#share[3]
0 0 0.35	#share[4]
0 0 0.35	#share[5]
0 0 0.35	#share[6]
0 0 0.35	#share[7]
0 0 0.35	#share[8]
0 0 0.35	#share[9]
0 0 0.35	#share[10]
0 0 0.35	#share[11]
0 0 0.35	#share[12]
0 0 0.35	#share[13]
0 0 0.35	#share[14]
0 0 0.35	#share[15]
0 0 0.35	#share[16]
0 0 0.35	#share[17]
0 0 0.35	#share[18]
0 0 0.35	#share[19]
0 0 0.35	#share[20]
0 0 0.35	#share[21]
0 0 0.35	#share[22]
0 0 0.35	#share[23]
3	#exposure[stocks]
3	#exposure[rates]
3	#exposure[commodities]
0 0 1	#held[0]
0 0 1	#held[1]
0 0 1	#held[2]
0 0 1	#held[3]
0 0 1	#held[4]
0 0 1	#held[5]
0 0 1	#held[6]
0 0 1	#held[7]
0 0 1	#held[8]
0 0 1	#held[9]
0 0 1	#held[10]
0 0 1	#held[11]
0 0 1	#held[12]
0 0 1	#held[13]
0 0 1	#held[14]
0 0 1	#held[15]
0 0 1	#held[16]
0 0 1	#held[17]
0 0 1	#held[18]
0 0 1	#held[19]
0 0 1	#held[20]
0 0 1	#held[21]
0 0 1	#held[22]
0 0 1	#held[23]
k50	#intermediate Jacobian column lengths
7
14
21
28
35
42
49
56
63
70
77
84
91
98
105
112
119
126
133
140
147
154
161
168
170
172
174
177
180
183
186
189
192
195
198
201
204
207
210
213
216
219
222
225
228
231
234
237
240
243
J0 27	#risk
0 0
1 0
2 0
3 0
4 0
5 0
6 0
7 0
8 0
9 0
10 0
11 0
12 0
13 0
14 0
15 0
16 0
17 0
18 0
19 0
20 0
21 0
22 0
23 0
24 0
25 0
26 0
J1 25	#exposed[stocks]
0 1.4
1 -0.1
2 -4.8
3 2.7
4 -6.1
5 -5.7
6 -7.8
7 -3.5
8 0.4
9 0.3
10 0.2
11 -2.5
12 -7.1
13 0.8
14 1.5
15 -5.5
16 -7.0
17 -4.1
18 -3.1
19 0.1
20 0.9
21 -5.1
22 -3.1
23 -1.7
24 1
J2 25	#exposed[rates]
0 -7.2
1 -2.9
2 -6.5
3 -7.0
4 3.0
5 0.3
6 2.6
7 -8.3
8 -2.1
9 -2.3
10 0.2
11 -0.5
12 -3.7
13 -8.9
14 -1
15 -8.2
16 -5.0
17 -7.6
18 -4.1
19 -6.6
20 -3.6
21 -1.5
22 -6.3
23 -2.9
25 1
J3 25	#exposed[commodities]
0 -6.2
1 -2.4
2 1.9
3 -2.2
4 -2.3
5 -8.3
6 2.7
7 -1.6
8 2.7
9 -2.9
10 0.4
11 2.7
12 -4.7
13 -7.3
14 -5.7
15 -2.1
16 -0.6
17 -7.2
18 2.6
19 -2.0
20 -5.4
21 -2.3
22 -3.3
23 2.6
26 1
J4 24	#fully_invested
0 1
1 1
2 1
3 1
4 1
5 1
6 1
7 1
8 1
9 1
10 1
11 1
12 1
13 1
14 1
15 1
16 1
17 1
18 1
19 1
20 1
21 1
22 1
23 1
J5 24	#few_funds
27 1
28 1
29 1
30 1
31 1
32 1
33 1
34 1
35 1
36 1
37 1
38 1
39 1
40 1
41 1
42 1
43 1
44 1
45 1
46 1
47 1
48 1
49 1
50 1
J6 2	#least[0]
0 -1
27 0.08
J7 2	#least[1]
1 -1
28 0.08
J8 2	#least[2]
2 -1
29 0.08
J9 2	#least[3]
3 -1
30 0.08
J10 2	#least[4]
4 -1
31 0.08
J11 2	#least[5]
5 -1
32 0.08
J12 2	#least[6]
6 -1
33 0.08
J13 2	#least[7]
7 -1
34 0.08
J14 2	#least[8]
8 -1
35 0.08
J15 2	#least[9]
9 -1
36 0.08
J16 2	#least[10]
10 -1
37 0.08
J17 2	#least[11]
11 -1
38 0.08
J18 2	#least[12]
12 -1
39 0.08
J19 2	#least[13]
13 -1
40 0.08
J20 2	#least[14]
14 -1
41 0.08
J21 2	#least[15]
15 -1
42 0.08
J22 2	#least[16]
16 -1
43 0.08
J23 2	#least[17]
17 -1
44 0.08
J24 2	#least[18]
18 -1
45 0.08
J25 2	#least[19]
19 -1
46 0.08
J26 2	#least[20]
20 -1
47 0.08
J27 2	#least[21]
21 -1
48 0.08
J28 2	#least[22]
22 -1
49 0.08
J29 2	#least[23]
23 -1
50 0.08
J30 2	#most[0]
0 1
27 -0.35
J31 2	#most[1]
1 1
28 -0.35
J32 2	#most[2]
2 1
29 -0.35
J33 2	#most[3]
3 1
30 -0.35
J34 2	#most[4]
4 1
31 -0.35
J35 2	#most[5]
5 1
32 -0.35
J36 2	#most[6]
6 1
33 -0.35
J37 2	#most[7]
7 1
34 -0.35
J38 2	#most[8]
8 1
35 -0.35
J39 2	#most[9]
9 1
36 -0.35
J40 2	#most[10]
10 1
37 -0.35
J41 2	#most[11]
11 1
38 -0.35
J42 2	#most[12]
12 1
39 -0.35
J43 2	#most[13]
13 1
40 -0.35
J44 2	#most[14]
14 1
41 -0.35
J45 2	#most[15]
15 1
42 -0.35
J46 2	#most[16]
16 1
43 -0.35
J47 2	#most[17]
17 1
44 -0.35
J48 2	#most[18]
18 1
45 -0.35
J49 2	#most[19]
19 1
46 -0.35
J50 2	#most[20]
20 1
47 -0.35
J51 2	#most[21]
21 1
48 -0.35
J52 2	#most[22]
22 1
49 -0.35
J53 2	#most[23]
23 1
50 -0.35
G0 24	#expected_return
0 5.91
1 5.41
2 7.07
3 5.35
4 4.27
5 6.68
6 4.29
7 7.71
8 3.95
9 4.89
10 4.06
11 2.94
12 7.55
13 8.57
14 5.19
15 7.43
16 5.78
17 8.15
18 5.43
19 4.73
20 6.61
21 6.82
22 7.91
23 4.94
