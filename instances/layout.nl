g3 1 1 0	# problem layout
 74 105 1 0 10 	# vars, constraints, objectives, ranges, eqns
 5 0 0 0 0 0	# nonlinear constrs, objs; ccons: lin, nonlin, nd, nzlb
 0 0	# network constraints: nonlinear, linear
 5 0 0 	# nonlinear vars in constraints, objectives, both
 0 0 0 1	# linear network variables; functions; arith, flags
 40 0 0 0 0 	# discrete variables: binary, integer, nonlinear (b,c,o)
 378 14 	# nonzeros in Jacobian, obj. gradient
 25 25	# max name lengths: constraints, variables
 0 0 0 0 0	# common exprs: b,c,o,c1,o1
C0	#area[store]
o3	# /
n30
v0	#side[store,x]
C1	#area[saw]
o3	# /
n16
v1	#side[saw,x]
C2	#area[lathe]
o3	# /
n20
v2	#side[lathe,x]
C3	#area[paint]
o3	# /
n18
v3	#side[paint,x]
C4	#area[packing]
o3	# /
n24
v4	#side[packing,x]
C5	#near_wall[store,x]
n0
C6	#near_wall[store,y]
n0
C7	#near_wall[saw,x]
n0
C8	#near_wall[saw,y]
n0
C9	#near_wall[lathe,x]
n0
C10	#near_wall[lathe,y]
n0
C11	#near_wall[paint,x]
n0
C12	#near_wall[paint,y]
n0
C13	#near_wall[packing,x]
n0
C14	#near_wall[packing,y]
n0
C15	#far_wall[store,x]
n0
C16	#far_wall[store,y]
n0
C17	#far_wall[saw,x]
n0
C18	#far_wall[saw,y]
n0
C19	#far_wall[lathe,x]
n0
C20	#far_wall[lathe,y]
n0
C21	#far_wall[paint,x]
n0
C22	#far_wall[paint,y]
n0
C23	#far_wall[packing,x]
n0
C24	#far_wall[packing,y]
n0
C25	#one_side[store,saw]
n0
C26	#one_side[store,lathe]
n0
C27	#one_side[store,paint]
n0
C28	#one_side[store,packing]
n0
C29	#one_side[saw,lathe]
n0
C30	#one_side[saw,paint]
n0
C31	#one_side[saw,packing]
n0
C32	#one_side[lathe,paint]
n0
C33	#one_side[lathe,packing]
n0
C34	#one_side[paint,packing]
n0
C35	#apart[store,saw,x]
n0
C36	#apart[store,saw,y]
n0
C37	#apart[store,lathe,x]
n0
C38	#apart[store,lathe,y]
n0
C39	#apart[store,paint,x]
n0
C40	#apart[store,paint,y]
n0
C41	#apart[store,packing,x]
n0
C42	#apart[store,packing,y]
n0
C43	#apart[saw,lathe,x]
n0
C44	#apart[saw,lathe,y]
n0
C45	#apart[saw,paint,x]
n0
C46	#apart[saw,paint,y]
n0
C47	#apart[saw,packing,x]
n0
C48	#apart[saw,packing,y]
n0
C49	#apart[lathe,paint,x]
n0
C50	#apart[lathe,paint,y]
n0
C51	#apart[lathe,packing,x]
n0
C52	#apart[lathe,packing,y]
n0
C53	#apart[paint,packing,x]
n0
C54	#apart[paint,packing,y]
n0
C55	#apart[saw,store,x]
n0
C56	#apart[saw,store,y]
n0
C57	#apart[lathe,store,x]
n0
C58	#apart[lathe,store,y]
n0
C59	#apart[paint,store,x]
n0
C60	#apart[paint,store,y]
n0
C61	#apart[packing,store,x]
n0
C62	#apart[packing,store,y]
n0
C63	#apart[lathe,saw,x]
n0
C64	#apart[lathe,saw,y]
n0
C65	#apart[paint,saw,x]
n0
C66	#apart[paint,saw,y]
n0
C67	#apart[packing,saw,x]
n0
C68	#apart[packing,saw,y]
n0
C69	#apart[paint,lathe,x]
n0
C70	#apart[paint,lathe,y]
n0
C71	#apart[packing,lathe,x]
n0
C72	#apart[packing,lathe,y]
n0
C73	#apart[packing,paint,x]
n0
C74	#apart[packing,paint,y]
n0
C75	#measured[store,saw,x]
n0
C76	#measured[store,saw,y]
n0
C77	#measured[store,lathe,x]
n0
C78	#measured[store,lathe,y]
n0
C79	#measured[store,packing,x]
n0
C80	#measured[store,packing,y]
n0
C81	#measured[saw,lathe,x]
n0
C82	#measured[saw,lathe,y]
n0
C83	#measured[saw,paint,x]
n0
C84	#measured[saw,paint,y]
n0
C85	#measured[lathe,paint,x]
n0
C86	#measured[lathe,paint,y]
n0
C87	#measured[paint,packing,x]
n0
C88	#measured[paint,packing,y]
n0
C89	#measured[saw,store,x]
n0
C90	#measured[saw,store,y]
n0
C91	#measured[lathe,store,x]
n0
C92	#measured[lathe,store,y]
n0
C93	#measured[packing,store,x]
n0
C94	#measured[packing,store,y]
n0
C95	#measured[lathe,saw,x]
n0
C96	#measured[lathe,saw,y]
n0
C97	#measured[paint,saw,x]
n0
C98	#measured[paint,saw,y]
n0
C99	#measured[paint,lathe,x]
n0
C100	#measured[paint,lathe,y]
n0
C101	#measured[packing,paint,x]
n0
C102	#measured[packing,paint,y]
n0
C103	#unmirrored[x]
n0
C104	#unmirrored[y]
n0
O0 0	#travel
n0
x0	# initial guess
r	#105 ranges (rhs's)
1 0	#area[store]
1 0	#area[saw]
1 0	#area[lathe]
1 0	#area[paint]
1 0	#area[packing]
2 0	#near_wall[store,x]
2 0	#near_wall[store,y]
2 0	#near_wall[saw,x]
2 0	#near_wall[saw,y]
2 0	#near_wall[lathe,x]
2 0	#near_wall[lathe,y]
2 0	#near_wall[paint,x]
2 0	#near_wall[paint,y]
2 0	#near_wall[packing,x]
2 0	#near_wall[packing,y]
1 13	#far_wall[store,x]
1 9	#far_wall[store,y]
1 13	#far_wall[saw,x]
1 9	#far_wall[saw,y]
1 13	#far_wall[lathe,x]
1 9	#far_wall[lathe,y]
1 13	#far_wall[paint,x]
1 9	#far_wall[paint,y]
1 13	#far_wall[packing,x]
1 9	#far_wall[packing,y]
4 1	#one_side[store,saw]
4 1	#one_side[store,lathe]
4 1	#one_side[store,paint]
4 1	#one_side[store,packing]
4 1	#one_side[saw,lathe]
4 1	#one_side[saw,paint]
4 1	#one_side[saw,packing]
4 1	#one_side[lathe,paint]
4 1	#one_side[lathe,packing]
4 1	#one_side[paint,packing]
1 13	#apart[store,saw,x]
1 9	#apart[store,saw,y]
1 13	#apart[store,lathe,x]
1 9	#apart[store,lathe,y]
1 13	#apart[store,paint,x]
1 9	#apart[store,paint,y]
1 13	#apart[store,packing,x]
1 9	#apart[store,packing,y]
1 13	#apart[saw,lathe,x]
1 9	#apart[saw,lathe,y]
1 13	#apart[saw,paint,x]
1 9	#apart[saw,paint,y]
1 13	#apart[saw,packing,x]
1 9	#apart[saw,packing,y]
1 13	#apart[lathe,paint,x]
1 9	#apart[lathe,paint,y]
1 13	#apart[lathe,packing,x]
1 9	#apart[lathe,packing,y]
1 13	#apart[paint,packing,x]
1 9	#apart[paint,packing,y]
1 13	#apart[saw,store,x]
1 9	#apart[saw,store,y]
1 13	#apart[lathe,store,x]
1 9	#apart[lathe,store,y]
1 13	#apart[paint,store,x]
1 9	#apart[paint,store,y]
1 13	#apart[packing,store,x]
1 9	#apart[packing,store,y]
1 13	#apart[lathe,saw,x]
1 9	#apart[lathe,saw,y]
1 13	#apart[paint,saw,x]
1 9	#apart[paint,saw,y]
1 13	#apart[packing,saw,x]
1 9	#apart[packing,saw,y]
1 13	#apart[paint,lathe,x]
1 9	#apart[paint,lathe,y]
1 13	#apart[packing,lathe,x]
1 9	#apart[packing,lathe,y]
1 13	#apart[packing,paint,x]
1 9	#apart[packing,paint,y]
1 0	#measured[store,saw,x]
1 0	#measured[store,saw,y]
1 0	#measured[store,lathe,x]
1 0	#measured[store,lathe,y]
1 0	#measured[store,packing,x]
1 0	#measured[store,packing,y]
1 0	#measured[saw,lathe,x]
1 0	#measured[saw,lathe,y]
1 0	#measured[saw,paint,x]
1 0	#measured[saw,paint,y]
1 0	#measured[lathe,paint,x]
1 0	#measured[lathe,paint,y]
1 0	#measured[paint,packing,x]
1 0	#measured[paint,packing,y]
1 0	#measured[saw,store,x]
1 0	#measured[saw,store,y]
1 0	#measured[lathe,store,x]
1 0	#measured[lathe,store,y]
1 0	#measured[packing,store,x]
1 0	#measured[packing,store,y]
1 0	#measured[lathe,saw,x]
1 0	#measured[lathe,saw,y]
1 0	#measured[paint,saw,x]
1 0	#measured[paint,saw,y]
1 0	#measured[paint,lathe,x]
1 0	#measured[paint,lathe,y]
1 0	#measured[packing,paint,x]
1 0	#measured[packing,paint,y]
1 0	#unmirrored[x]
1 0	#unmirrored[y]
b	#74 bounds (on variables)
0 3 13	#side[store,x]
0 3 13	#side[saw,x]
0 3 13	#side[lathe,x]
0 3 13	#side[paint,x]
0 3 13	#side[packing,x]
2 0	#distance[store,saw,x]
2 0	#distance[store,saw,y]
2 0	#distance[store,lathe,x]
2 0	#distance[store,lathe,y]
2 0	#distance[store,packing,x]
2 0	#distance[store,packing,y]
2 0	#distance[saw,lathe,x]
2 0	#distance[saw,lathe,y]
2 0	#distance[saw,paint,x]
2 0	#distance[saw,paint,y]
2 0	#distance[lathe,paint,x]
2 0	#distance[lathe,paint,y]
2 0	#distance[paint,packing,x]
2 0	#distance[paint,packing,y]
0 3 9	#side[store,y]
0 3 9	#side[saw,y]
0 3 9	#side[lathe,y]
0 3 9	#side[paint,y]
0 3 9	#side[packing,y]
0 0 13	#centre[store,x]
0 0 9	#centre[store,y]
0 0 13	#centre[saw,x]
0 0 9	#centre[saw,y]
0 0 13	#centre[lathe,x]
0 0 9	#centre[lathe,y]
0 0 13	#centre[paint,x]
0 0 9	#centre[paint,y]
0 0 13	#centre[packing,x]
0 0 9	#centre[packing,y]
0 0 1	#before[store,saw,x]
0 0 1	#before[store,saw,y]
0 0 1	#before[store,lathe,x]
0 0 1	#before[store,lathe,y]
0 0 1	#before[store,paint,x]
0 0 1	#before[store,paint,y]
0 0 1	#before[store,packing,x]
0 0 1	#before[store,packing,y]
0 0 1	#before[saw,lathe,x]
0 0 1	#before[saw,lathe,y]
0 0 1	#before[saw,paint,x]
0 0 1	#before[saw,paint,y]
0 0 1	#before[saw,packing,x]
0 0 1	#before[saw,packing,y]
0 0 1	#before[lathe,paint,x]
0 0 1	#before[lathe,paint,y]
0 0 1	#before[lathe,packing,x]
0 0 1	#before[lathe,packing,y]
0 0 1	#before[paint,packing,x]
0 0 1	#before[paint,packing,y]
0 0 1	#before[saw,store,x]
0 0 1	#before[saw,store,y]
0 0 1	#before[lathe,store,x]
0 0 1	#before[lathe,store,y]
0 0 1	#before[paint,store,x]
0 0 1	#before[paint,store,y]
0 0 1	#before[packing,store,x]
0 0 1	#before[packing,store,y]
0 0 1	#before[lathe,saw,x]
0 0 1	#before[lathe,saw,y]
0 0 1	#before[paint,saw,x]
0 0 1	#before[paint,saw,y]
0 0 1	#before[packing,saw,x]
0 0 1	#before[packing,saw,y]
0 0 1	#before[paint,lathe,x]
0 0 1	#before[paint,lathe,y]
0 0 1	#before[packing,lathe,x]
0 0 1	#before[packing,lathe,y]
0 0 1	#before[packing,paint,x]
0 0 1	#before[packing,paint,y]
k73	#intermediate Jacobian column lengths
11
22
33
44
55
57
59
61
63
65
67
69
71
73
75
77
79
81
83
94
105
116
127
138
155
172
189
206
222
238
254
270
284
298
300
302
304
306
308
310
312
314
316
318
320
322
324
326
328
330
332
334
336
338
340
342
344
346
348
350
352
354
356
358
360
362
364
366
368
370
372
374
376
J0 2	#area[store]
0 0
19 -1
J1 2	#area[saw]
1 0
20 -1
J2 2	#area[lathe]
2 0
21 -1
J3 2	#area[paint]
3 0
22 -1
J4 2	#area[packing]
4 0
23 -1
J5 2	#near_wall[store,x]
0 -0.5
24 1
J6 2	#near_wall[store,y]
19 -0.5
25 1
J7 2	#near_wall[saw,x]
1 -0.5
26 1
J8 2	#near_wall[saw,y]
20 -0.5
27 1
J9 2	#near_wall[lathe,x]
2 -0.5
28 1
J10 2	#near_wall[lathe,y]
21 -0.5
29 1
J11 2	#near_wall[paint,x]
3 -0.5
30 1
J12 2	#near_wall[paint,y]
22 -0.5
31 1
J13 2	#near_wall[packing,x]
4 -0.5
32 1
J14 2	#near_wall[packing,y]
23 -0.5
33 1
J15 2	#far_wall[store,x]
0 0.5
24 1
J16 2	#far_wall[store,y]
19 0.5
25 1
J17 2	#far_wall[saw,x]
1 0.5
26 1
J18 2	#far_wall[saw,y]
20 0.5
27 1
J19 2	#far_wall[lathe,x]
2 0.5
28 1
J20 2	#far_wall[lathe,y]
21 0.5
29 1
J21 2	#far_wall[paint,x]
3 0.5
30 1
J22 2	#far_wall[paint,y]
22 0.5
31 1
J23 2	#far_wall[packing,x]
4 0.5
32 1
J24 2	#far_wall[packing,y]
23 0.5
33 1
J25 4	#one_side[store,saw]
34 1
35 1
54 1
55 1
J26 4	#one_side[store,lathe]
36 1
37 1
56 1
57 1
J27 4	#one_side[store,paint]
38 1
39 1
58 1
59 1
J28 4	#one_side[store,packing]
40 1
41 1
60 1
61 1
J29 4	#one_side[saw,lathe]
42 1
43 1
62 1
63 1
J30 4	#one_side[saw,paint]
44 1
45 1
64 1
65 1
J31 4	#one_side[saw,packing]
46 1
47 1
66 1
67 1
J32 4	#one_side[lathe,paint]
48 1
49 1
68 1
69 1
J33 4	#one_side[lathe,packing]
50 1
51 1
70 1
71 1
J34 4	#one_side[paint,packing]
52 1
53 1
72 1
73 1
J35 5	#apart[store,saw,x]
0 0.5
1 0.5
24 1
26 -1
34 13
J36 5	#apart[store,saw,y]
19 0.5
20 0.5
25 1
27 -1
35 9
J37 5	#apart[store,lathe,x]
0 0.5
2 0.5
24 1
28 -1
36 13
J38 5	#apart[store,lathe,y]
19 0.5
21 0.5
25 1
29 -1
37 9
J39 5	#apart[store,paint,x]
0 0.5
3 0.5
24 1
30 -1
38 13
J40 5	#apart[store,paint,y]
19 0.5
22 0.5
25 1
31 -1
39 9
J41 5	#apart[store,packing,x]
0 0.5
4 0.5
24 1
32 -1
40 13
J42 5	#apart[store,packing,y]
19 0.5
23 0.5
25 1
33 -1
41 9
J43 5	#apart[saw,lathe,x]
1 0.5
2 0.5
26 1
28 -1
42 13
J44 5	#apart[saw,lathe,y]
20 0.5
21 0.5
27 1
29 -1
43 9
J45 5	#apart[saw,paint,x]
1 0.5
3 0.5
26 1
30 -1
44 13
J46 5	#apart[saw,paint,y]
20 0.5
22 0.5
27 1
31 -1
45 9
J47 5	#apart[saw,packing,x]
1 0.5
4 0.5
26 1
32 -1
46 13
J48 5	#apart[saw,packing,y]
20 0.5
23 0.5
27 1
33 -1
47 9
J49 5	#apart[lathe,paint,x]
2 0.5
3 0.5
28 1
30 -1
48 13
J50 5	#apart[lathe,paint,y]
21 0.5
22 0.5
29 1
31 -1
49 9
J51 5	#apart[lathe,packing,x]
2 0.5
4 0.5
28 1
32 -1
50 13
J52 5	#apart[lathe,packing,y]
21 0.5
23 0.5
29 1
33 -1
51 9
J53 5	#apart[paint,packing,x]
3 0.5
4 0.5
30 1
32 -1
52 13
J54 5	#apart[paint,packing,y]
22 0.5
23 0.5
31 1
33 -1
53 9
J55 5	#apart[saw,store,x]
0 0.5
1 0.5
24 -1
26 1
54 13
J56 5	#apart[saw,store,y]
19 0.5
20 0.5
25 -1
27 1
55 9
J57 5	#apart[lathe,store,x]
0 0.5
2 0.5
24 -1
28 1
56 13
J58 5	#apart[lathe,store,y]
19 0.5
21 0.5
25 -1
29 1
57 9
J59 5	#apart[paint,store,x]
0 0.5
3 0.5
24 -1
30 1
58 13
J60 5	#apart[paint,store,y]
19 0.5
22 0.5
25 -1
31 1
59 9
J61 5	#apart[packing,store,x]
0 0.5
4 0.5
24 -1
32 1
60 13
J62 5	#apart[packing,store,y]
19 0.5
23 0.5
25 -1
33 1
61 9
J63 5	#apart[lathe,saw,x]
1 0.5
2 0.5
26 -1
28 1
62 13
J64 5	#apart[lathe,saw,y]
20 0.5
21 0.5
27 -1
29 1
63 9
J65 5	#apart[paint,saw,x]
1 0.5
3 0.5
26 -1
30 1
64 13
J66 5	#apart[paint,saw,y]
20 0.5
22 0.5
27 -1
31 1
65 9
J67 5	#apart[packing,saw,x]
1 0.5
4 0.5
26 -1
32 1
66 13
J68 5	#apart[packing,saw,y]
20 0.5
23 0.5
27 -1
33 1
67 9
J69 5	#apart[paint,lathe,x]
2 0.5
3 0.5
28 -1
30 1
68 13
J70 5	#apart[paint,lathe,y]
21 0.5
22 0.5
29 -1
31 1
69 9
J71 5	#apart[packing,lathe,x]
2 0.5
4 0.5
28 -1
32 1
70 13
J72 5	#apart[packing,lathe,y]
21 0.5
23 0.5
29 -1
33 1
71 9
J73 5	#apart[packing,paint,x]
3 0.5
4 0.5
30 -1
32 1
72 13
J74 5	#apart[packing,paint,y]
22 0.5
23 0.5
31 -1
33 1
73 9
J75 3	#measured[store,saw,x]
5 -1
24 1
26 -1
J76 3	#measured[store,saw,y]
6 -1
25 1
27 -1
J77 3	#measured[store,lathe,x]
7 -1
24 1
28 -1
J78 3	#measured[store,lathe,y]
8 -1
25 1
29 -1
J79 3	#measured[store,packing,x]
9 -1
24 1
32 -1
J80 3	#measured[store,packing,y]
10 -1
25 1
33 -1
J81 3	#measured[saw,lathe,x]
11 -1
26 1
28 -1
J82 3	#measured[saw,lathe,y]
12 -1
27 1
29 -1
J83 3	#measured[saw,paint,x]
13 -1
26 1
30 -1
J84 3	#measured[saw,paint,y]
14 -1
27 1
31 -1
J85 3	#measured[lathe,paint,x]
15 -1
28 1
30 -1
J86 3	#measured[lathe,paint,y]
16 -1
29 1
31 -1
J87 3	#measured[paint,packing,x]
17 -1
30 1
32 -1
J88 3	#measured[paint,packing,y]
18 -1
31 1
33 -1
J89 3	#measured[saw,store,x]
5 -1
24 -1
26 1
J90 3	#measured[saw,store,y]
6 -1
25 -1
27 1
J91 3	#measured[lathe,store,x]
7 -1
24 -1
28 1
J92 3	#measured[lathe,store,y]
8 -1
25 -1
29 1
J93 3	#measured[packing,store,x]
9 -1
24 -1
32 1
J94 3	#measured[packing,store,y]
10 -1
25 -1
33 1
J95 3	#measured[lathe,saw,x]
11 -1
26 -1
28 1
J96 3	#measured[lathe,saw,y]
12 -1
27 -1
29 1
J97 3	#measured[paint,saw,x]
13 -1
26 -1
30 1
J98 3	#measured[paint,saw,y]
14 -1
27 -1
31 1
J99 3	#measured[paint,lathe,x]
15 -1
28 -1
30 1
J100 3	#measured[paint,lathe,y]
16 -1
29 -1
31 1
J101 3	#measured[packing,paint,x]
17 -1
30 -1
32 1
J102 3	#measured[packing,paint,y]
18 -1
31 -1
33 1
J103 2	#unmirrored[x]
24 1
26 -1
J104 2	#unmirrored[y]
25 1
27 -1
G0 14	#travel
5 9
6 9
7 3
8 3
9 2
10 2
11 7
12 7
13 2
14 2
15 6
16 6
17 8
18 8
