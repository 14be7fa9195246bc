"""Drives the HTML report in Chromium, with the keyboard alone."""

import os
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

from browser import Browser

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"

# How many states the plot shows, and how many of them no shaded piece covers.
STATES_AND_STRAYS = """(() => {
  const pieces = [...document.querySelectorAll("#plot .piece")];
  const states = [...document.querySelectorAll("#plot .state")]
    .map((dot) => new DOMPoint(dot.cx.baseVal.value, dot.cy.baseVal.value));
  const isCovered = (p) => pieces.some((s) => s.isPointInFill(p) || s.isPointInStroke(p));
  return [states.length, states.filter((p) => !isCovered(p)).length];
})()"""


class Page(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        scratch = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        cls.addClassCleanup(scratch.cleanup)
        cls.folder = Path(scratch.name)
        cls.browser = Browser(cls.folder / "profile")
        cls.addClassCleanup(cls.browser.close)

    def tearDown(self):
        requests = self.browser.seen("Network.requestWillBeSent")
        self.assertEqual([request["request"]["url"] for request in requests], [self.page.as_uri()])
        for event in ("Runtime.exceptionThrown", "Log.entryAdded"):
            self.assertEqual(self.browser.seen(event), [])

    def show(self, *arguments):
        self.page = self.folder / f"{self.id()}.html"
        with self.page.open("w") as output:
            subprocess.run([os.environ["VERIFY"], "--format", "html", *arguments], stdout=output,
                           stderr=subprocess.DEVNULL, cwd=self.folder, check=False)
        self.browser.open(self.page)

    def program(self, text, name="p.w"):
        (self.folder / name).write_text(text)
        return name

    def text(self, selector):
        return " ".join(self.browser.texts(selector))

    def states(self):
        """The plot's states, which must lie inside the invariant."""
        count, strays = self.browser.value(STATES_AND_STRAYS)
        self.assertGreater(count, 5)
        self.assertEqual(strays, 0)
        return [{name: int(value) for name, value in re.findall(r"(\S+) = (-?\d+)", title)}
                for title in self.browser.texts("#plot .state title")]

    def test_checks_are_coloured_and_invariants_at_hand(self):
        self.show(self.program("𝑥 := 1; assert 𝑥 = 1;\ny := 6 / ?"), "--domain", "polyhedra")
        self.assertEqual(self.text("#verdict"), "UNKNOWN")
        self.assertEqual(self.text("#source .check.proved"), "assert")
        self.assertEqual(self.text("#source .check.open"), "/")
        colours = self.browser.value("[...document.querySelectorAll('#source .check')]"
                                     ".map((node) => getComputedStyle(node).backgroundColor)")
        self.assertEqual(len(set(colours)), 2)
        self.assertIn("may be undefined", self.text("#here"))
        self.browser.press("ArrowUp")
        self.assertEqual(self.browser.texts("#here .invariant"), ["{ true }", "{ 𝑥 = 1 }"])
        is_shown = "document.querySelector('#source .invariant').checkVisibility()"
        self.assertFalse(self.browser.value(is_shown))
        self.browser.press("i")
        self.assertTrue(self.browser.value(is_shown))

    def test_a_counterexample_is_stepped_through(self):
        self.show(self.program("input n;\nassume n = 2;\nn := n + 5;\nassert n < 7"))
        self.assertEqual(self.text("#source .check.failed"), "assert")
        self.assertEqual(self.text("#inputs"), "Inputs: n = 2 (line 1)")
        self.assertEqual(self.text("#step-values"), "n = 7")
        self.browser.press("ArrowLeft")
        self.assertEqual(self.text("#step-values"), "n = 2")
        self.assertEqual(self.text("[aria-selected] .text"), "n := n + 5;")
        self.browser.tab_to("step-first")
        self.browser.press("Enter")
        self.assertEqual(self.text("#step-text"), "input n")
        self.browser.press("n")
        self.assertIn("Step 4 of 4, which fails", self.text("#step-count"))

    def test_the_plot_shows_the_chosen_variables(self):
        self.show(EXAMPLES / "sum.w")
        self.assertTrue(all(s["i"] <= s["s"] <= 2 * s["i"] for s in self.states()))
        self.browser.tab_to("plot-x")
        self.browser.press("ArrowUp")
        self.assertTrue(all(s["s"] <= 2 * s["n"] for s in self.states()))

    def test_the_plot_shows_a_disjunction_as_its_pieces(self):
        self.show(EXAMPLES / "tank.w", "--domain", "polyhedra", "--predicates", "time < 50")
        self.assertGreater(len(self.browser.texts("#plot .piece")), 1)
        self.assertTrue(all(s["level"] == 100 - 2 * abs(s["time"] - 50) for s in self.states()))

    def test_the_plot_shows_congruences_as_points(self):
        self.show(EXAMPLES / "even.w")
        self.assertTrue(all(s["x"] % 2 == 0 and s["y"] % 3 == 0 for s in self.states()))
        # x is 0, 2, … 20, and y is 0, 3, … 3x/2.
        self.assertEqual(len(self.browser.texts("#plot .allowed")), sum(range(1, 12)))

    def test_the_plot_keeps_large_numbers_exact(self):
        self.show(self.program(f"x := {10**30}; while x < {10**30 + 9} do x++ od; assert x > 0"))
        self.assertEqual({s["x"] - 10**30 for s in self.states()}, set(range(10)))

    def test_a_c_loop_is_plotted_in_its_own_names(self):
        self.show(self.program("int main(void) { int s = 0;\n"
                               "for (int i = 0; i < 9; i++) s += 2; return s; }", "p.c"))
        self.assertTrue(all(s["s"] == 2 * s["i"] for s in self.states()))

    def test_a_check_in_a_header_is_shown_there(self):
        self.program("static int half(int n) {\n  return 8 / n;\n}\n", "half.h")
        self.show(self.program('#include "half.h"\nint main(void) { return half(0); }', "p.c"))
        self.assertEqual(self.text("#source .heading .text"), "half.h")
        self.assertEqual(self.text("#source .check.failed"), "/")
        self.assertEqual(self.text("#here-title"), "Line 2")
        self.assertIn("half.h:2:12", self.text("#problems"))
        self.assertEqual(self.text("#calls"), "In half (called at line 2)")

    def test_text_names_and_path_stay_text(self):
        comment = "// </script><!-- <img src=x onerror=alert(1)> &amp; REPORTS"
        self.show(self.program(comment + "\nassert 0", "<img src=x>.w"))
        self.assertEqual(self.text("#path"), "<img src=x>.w")
        self.assertEqual(self.text("#line-1 .text"), comment)
        self.assertEqual(self.browser.texts("img"), [])

    def test_several_files_share_a_page(self):
        self.show(self.program("x = 1"), self.program("", "empty.w"), EXAMPLES / "counter.smt2")
        self.assertIn("to assign, write ':='", self.text("#messages"))
        self.browser.tab_to("files")
        self.browser.press("ArrowDown", "ArrowDown")
        self.assertEqual(self.text("#verdict"), "SAFE")
        self.assertIn("reach", self.text("#loops"))
        self.assertEqual(len(self.browser.texts("#plot .piece")), 1)


if __name__ == "__main__":
    unittest.main()
