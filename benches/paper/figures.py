"""The paper's terms and figures, for class R1.

Each term of its Tables 1, 6 and 7 has a short name if it needs one, the distance, the insertions,
and the routes under the fleet objective where the paper gives or implies them. A travel value v is
a distance of v / 10 - 1000.
"""

SUCC_LNS = "DO(LDS(3,0,100),THEN({}))".format(
    ",".join(f"LOOP({50 - 10 * step},LNS({4 + 2 * step},4,LDS(3,3,1000)))" for step in range(5))
)
TI2 = (
    "DO(INSERT(0),THEN(LOOP(22,THEN(LOOP(26,LNS(6,22,LDS(3,1,196))),LNS(5,23,LDS(2,1,207)))),"
    "LNS(4,26,LDS(1,1,209))))"
)
TI4 = (
    "DO(LDS(2,4,178),THEN(LOOP(3,LOOP(81,LNS(7,2,LDS(2,1,534)))),LNS(3,7,LDS(2,1,534)),"
    "LOOP(3,LOOP(83,LNS(4,3,LDS(2,1,534)))),LNS(3,25,LDS(0,2,983))))"
)
TERMS = [
    ("", "INSERT(0)", 1529.3, "1.0K", 14.67),
    ("", "INSERT(3)", 1270.3, "1.2K", 13.92),
    ("", "LDS(3,8,50)", 1231.4, "182K", 12.83),
    ("", "DO(LDS(4,3,100),CHAIN(80,2))", 1220.0, "100K", 12.91),
    ("", "DO(LDS(3,3,100),LOOP(30,LNS(10,4,LDS(4,4,1000))))", 1218.2, "104K", 12.66),
    ("", "FORALL(LDS(3,2,100),CHAIN(20,2))", 1219.0, "100K", ""),
    ("", "DO(INSERT(3),CHAIN(90,2))", 1221.9, "98K", ""),
    ("", "DO(LDS(3,2,100),LOOP(2,TREE(40,2)))", 1239.3, "63K", ""),
    ("", "DO(LDS(3,2,100),LOOP(6,CHAIN(25,2)))", 1215.4, "108K", ""),
    ("SuccLNS", SUCC_LNS, "1206.6; 1193.4", "50K; 59K", ""),
    ("", "LDS(3,5,0)", 1266.9, "1.3K", ""),
    ("", "DO(LDS(3,3,100),LOOP(8,LNS(10,4,LDS(4,4,1000))))", 1208.0, "99K", ""),
    ("", "DO(LDS(3,2,100),TREE(20,2))", 1245.4, "23K", ""),
    ("", "FORALL(LDS(3,2,100),CHAIN(8,2))", 1231.0, "59K", ""),
    ("Ti2", TI2, 1188.0, "57K", ""),
    ("Ti3", "DO(LDS(2,5,145),THEN(CHAIN(5,2),TREE(9,2,2)))", "", "57K", ""),
    ("Ti4", TI4, "", "57K", 12.33),
]

# Tables 2 to 5 at the goal of 50K: E(v), sigma(v) and E(sigma), in the paper's own units.
TABLE_2 = {
    ("al2", 10): (39706, 5842, 1092),
    ("al2", 20): (34753, 5433, 775),
    ("al2", 30): (35020, 4663, 1426),
    ("al2", 40): (34347, 4623, 1142),
    ("al2", 50): (32173, 2069, 1217),
}
TABLE_3 = {
    ("al2", 20): (34753, 5433, 775),
    ("al2", 40): (31303, 4040, 740),
    ("am2", 20): (34996, 3778, 1091),
    ("am2", 40): (33832, 2363, 355),
    ("ag2", 20): (40488, 5627, 1060),
    ("ag2", 40): (36974, 4557, 1281),
    ("ai2", 20): (37209, 4698, 566),
    ("ai2", 40): (32341, 2581, 374),
}
TABLE_4 = {
    ("al2", 30): (35020, 4663, 1426),
    ("ap0", 50): (34745, 3545, 829),
    ("ap1", 15): (35101, 4920, 751),
    ("ap2", 20): (37122, 4910, 979),
}
# The two tables that also have a goal of 200K.
TABLE_2_200K = {
    ("al2", 10): (34600, 4679, 1193),
    ("al2", 20): (31303, 4040, 740),
    ("al2", 30): (31207, 2090, 755),
    ("al2", 40): (30838, 3698, 866),
    ("al2", 50): (29869, 1883, 862),
}
TABLE_4_200K = {
    ("al2", 30): (31207, 2090, 755),
    ("ap0", 50): (31735, 1912, 189),
    ("ap1", 15): (30205, 1905, 556),
    ("ap2", 20): (31625, 2401, 468),
}
# By the instances of training, and of the test.
HALVES = {"first six": "R10[1-6]", "last six": "R10[7-9],R11?"}
TABLE_5A = {
    ("R1", "R1"): (37054, 4154, 1136),
    ("first six", "R1"): (34753, 5433, 983),
    ("R1", "last six"): (35543, 3362, 1636),
    ("first six", "last six"): (34753, 5433, 1418),
    ("last six", "last six"): (29933, 4053, 2015),
}
CLASSES = ("R1", "C1", "RC1")
TABLE_5B = {
    "R1": (41555, 98267, 65369),
    "C1": (61238, 98266, 79128),
    "RC1": (42504, 98266, 66167),
    "SuccLNS": (50442, 98297, 78611),
}
# By the goal: routes, and the insertions measured.
TABLE_8 = {
    50_000: (12.33, "56K"),
    200_000: (12.44, "211K"),
    600_000: (12.26, "460K"),
    1_200_000: (12.25, "1200K"),
}
