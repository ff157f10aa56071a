"""DIMACS files and edge lists: what they may look like, and what is refused."""

import gzip

from support import Case, parse

ROADS = "from,to,km\nOslo,Bergen,463.5\nOslo,Hamar,130\nHamar,Bergen,300\nBergen,Ålesund,420\n"
DISTANCES = {"Oslo": 0, "Hamar": 130, "Bergen": 430, "Ålesund": 850}
PIPES = "from,to,cost,capacity\nwell,tank,1,4\nwell,town,5,9\ntank,town,1,\n"

# A file's name, its text with § where the caret must point, options, and part of the message.
BAD = [
    ("a.gr", "§c nothing else\n", [], "no line 'p KIND"),
    ("a.gr", "§a 1 2 3\n", [], "must come before"),
    ("a.gr", "p §edge 2 1\n", [], "min, max, asn or sp"),
    ("a.gr", "p sp 2 1\n§p sp 2 1\n", [], "only one 'p' line"),
    ("a.gr", "p sp §99999999999 1\n", [], "a number of nodes"),
    ("a.gr", "p sp 2 §2\na 1 2 3\n", [], "only 1 of these 2 arcs"),
    ("a.gr", "p sp 2 1\na 1 2 3\n§a 2 1 3\n", [], "more arcs than"),
    ("a.gr", "p sp 2 1\na 1 §3 3\n", [], "a node from 1 to 2"),
    ("a.gr", "p sp 2 1\na 1 2§\n", [], "the line ends"),
    ("a.gr", "p sp 2 1\na 1 2 §3km\n", [], "expected a number"),
    ("a.gr", "p sp 2 1\na 1 2 3 §4\n", [], "the end of the line"),
    ("a.gr", "p sp 2 1\n§e 1 2\n", [], "begins with c, p, n or a"),
    ("a.gr", "p sp 2 1\na 1 2 §9007199254740993\n", [], "would overflow"),
    ("a.gr", "p sp 3 2\na 1 2 3\n§a 2 3 -1\n", ["--method", "dijkstra"], "not negative"),
    ("a.gr", "p sp 3 2\na 1 2 3\n§a 2 3 1\n", ["--method", "bfs"], "equal lengths"),
    ("a.gr", "p sp 3 2\na 1 2 3\n§a 2 2 1\n", ["--method", "dag"], "without cycles"),
    ("a.gr", "§p sp 10001 0\n", ["--method", "floyd-warshall"], "10000 nodes at most"),
    ("a.min", "p min 2 1\na 1 2 3 §2 1\n", [], "below the arc's lower bound"),
    ("a.min", "p min 2 0\nn 1 1\nn §1 2\n", [], "an 'n' line already"),
    ("a.max", "p max 2 1\nn 1 s\nn 2 t\na 1 2 §-1\n", [], "cannot be negative"),
    ("a.max", "§p max 2 0\nn 1 s\n", [], "needs a sink"),
    ("a.max", "p max 3 0\nn 1 s\nn §2 s\n", [], "is the source already"),
    ("a.max", "p max 2 0\nn 1 §x\n", [], "s or t"),
    ("a.asn", "p asn 3 1\nn 1\nn 2\n§a 1 2 5\n", [], "node 2 has one"),
    ("a.csv", "§Oslo\n", [], "two columns"),
    ("a.csv", "§Oslo,Bergen\n", [], "not clear what these columns are"),
    ("a.csv", "§from,to,cost\n", [], "has no arcs"),
    ("a.csv", "from,to,cost\na,b,§dear\n", [], "is not a number"),
    ("a.csv", "from,to,cost\na,b§\n", [], "a number is missing"),
    ("a.csv", "from,to,cost\na,§,1\n", [], "no node to go to"),
    ("a.csv", "from,to,cost\na,b,1,§5\n", [], "more than the table's 3 columns"),
    ("a.csv", 'from,to,cost\na,b,§"1,234"\n', [], "decimals or thousands"),
    ("a.csv", 'from,to,cost\n§"a,b,1\n', [], "never closed"),
    ("a.csv", "from,to,§km,minutes\na,b,1,2\n", [], "several columns could hold"),
    ("a.csv", "from,to,cost,§length\na,b,1,2\n", [], "an earlier column is the cost"),
    ("a.csv", "§" + PIPES, [], "any of several problems"),
]


class GraphFiles(Case):
    def answer(self, name, content, *options):
        return parse(self.optgen("solve", self.write(name, content), "--json", *options).stdout)

    def test_errors_have_their_place(self):
        for name, marked, options, message in BAD:
            with self.subTest(marked):
                before = marked[: marked.index("§")]
                place = f"{name}:{before.count(chr(10)) + 1}:{len(before.split(chr(10))[-1]) + 1}: error: "
                self.write(name, marked.replace("§", ""))
                self.assertRegex(self.optgen("solve", name, *options, exit=1).stderr, f"^{place}.*{message}")

    def test_bad_command_lines(self):
        self.write("roads.csv", ROADS)
        self.write("m.opt", "var x;")
        for words, message in [
            (["roads.csv", "--source", "Olso"], "did you mean 'Oslo'"),
            (["roads.csv", "--set", "capacity=1"], "it has length"),
            (["roads.csv", "--set", "length[Oslo,Rome]=1"], "no such arc"),
            (["roads.csv", "--method", "matching", "--source", "Oslo"], "only with shortest paths"),
            (["m.opt", "--source", "1"], "go with a DIMACS file"),
        ]:
            self.assertIn(message, self.optgen("solve", *words, exit=2).stderr)

    def test_tables_as_people_keep_them(self):
        for text in [
            ROADS,
            ROADS.replace("\n", "\r\n").encode("utf-16"),
            ROADS.replace(",", ";").replace(".", ","),
            ROADS.replace(",", "\t").rstrip(),
            ROADS.replace("from,to,km", "Roads of Norway\n\nSource , Target , Length (km)"),
            ROADS.replace("from,to,km\n", "").replace("Oslo", '" Oslo"'),
            "".join(",".join(reversed(line.split(","))) + "\n" for line in ROADS.splitlines()),
        ]:
            with self.subTest(text):
                self.assertEqual(self.answer("roads.csv", text)["distances"], DISTANCES)

    def test_names_that_may_be_one_get_a_warning(self):
        for twin in "hamar", "Hamar.", "Ｈａｍａｒ", "Alesund":
            done = self.optgen("solve", self.write("roads.csv", f"{ROADS}{twin},Oslo,1\n"))
            self.assertRegex(done.stderr, f"roads.csv:6:1: warning: '{twin}' and '.*' are taken for two nodes")
        self.assertEqual(self.optgen("solve", self.write("roads.csv", ROADS)).stderr, "")

    def test_a_column_that_is_ignored_gets_a_warning(self):
        done = self.optgen("solve", self.write("a.csv", "id,from,to,cost,room,remark\n7,a,b,1,3,steep\n"))
        self.assertEqual([line.split(": ")[0][-5:] for line in done.stderr.splitlines()[:1]], [":1:17"])
        self.assertEqual(done.stderr.count("is ignored"), 1)

    def test_directions_and_settings(self):
        self.assertIsNone(self.answer("roads.csv", ROADS, "--source", "Hamar")["distances"]["Oslo"])
        self.assertEqual(self.answer("roads.csv", ROADS, "--source=Hamar", "--undirected")["distances"]["Oslo"], 130)
        closed = self.answer("roads.csv", ROADS, "--set", "length[Oslo,Hamar]=999", "--target", "Bergen")
        self.assertEqual(closed["path"], ["Oslo", "Bergen"])

    def test_the_problem_follows_the_columns_and_the_method(self):
        supplies = self.write("nodes.csv", "node,supply,demand\nwell,6,\ntown,,6\n")
        cheapest = self.answer("pipes.csv", PIPES, supplies)
        self.assert_near(cheapest, {"objective": 18, "variables": {"flow[well,town]": 2}})
        ends = ["--source", "well", "--target", "town"]
        self.assertEqual(self.answer("pipes.csv", PIPES, "--method", "max-flow", *ends)["objective"], 13)
        jobs = "worker,job,hours\nAda,Ada,9\nAda,wash,2\nBo,wash,3\nBo,Ada,4\n"
        assigned = self.answer("jobs.csv", jobs, "--method", "hungarian")
        self.assert_near(assigned, {"objective": 6, "variables": {"flow[Bo,Ada*]": 1}})

    def test_dimacs_as_other_programs_write_it(self):
        text = "c a comment\r\n\r\np\tsp  3 2\r\nn 2\r\na 2 1 1.5e1\r\n  a 1 3 -4"
        self.assertEqual(self.answer("a.gr.gz", gzip.compress(text.encode()))["distances"], {"1": 15, "2": 0, "3": 11})

    def test_a_graph_is_a_model_for_other_commands(self):
        self.write("pipes.min", "p min 3 3\nn 1 6\nn 3 -6\na 1 2 0 4 1\na 1 3 0 9 5\na 2 3 1 inf 1\n")
        self.optgen("export", "pipes.min", "-o", "pipes.mps")
        self.optgen("dual", "pipes.min", "-o", "dual.opt")
        for words in ["pipes.mps"], ["dual.opt"], ["pipes.min", "--ranging"]:
            self.assert_near(parse(self.optgen("solve", *words, "--json").stdout)["objective"], 18)
