"""The clean and inspect commands, and how the program treats files."""

import json
import os
import pty
import resource
import signal
import subprocess

import numpy as np
from support import DATA, HOOK, LINKRODS, PROGRAM, SAMPLES, Case, Spline

CURVES = SAMPLES / "curves.json"
FORMATS = ["json", "brep", "step", "iges"]


class Cleaning(Case):
    def test_the_report_is_true_of_the_output(self):
        report = self.report("clean", CURVES, "-o", "out.json", "--tolerance", "1e-4")
        for old, new, line in zip(self.curves(CURVES), self.curves("out.json"), report["curves"], strict=True):
            self.assertEqual((line["name"], line["status"]), (old["name"], "improved"))
            self.assertEqual((line["poles_before"], line["poles_after"]), (len(old["poles"]), len(new["poles"])))
            self.assertTrue(Spline(old).distance_to(Spline(new).points()) <= line["deviation_bound"] <= 1e-4)
            self.assertTrue(Spline(new).unevenness() <= line["speed_bound"] <= 0.01)
        self.assertAlmostEqual(report["curves"][1]["length"], 5 * np.pi, 9)

    def test_any_format_goes_to_any_and_a_second_pass_changes_nothing(self):
        for source in FORMATS:
            self.reparam("clean", CURVES, "-o", f"in.{source}", "--speed-tolerance", "0.5",
                         "--curvature-tolerance", "none")
            for target in FORMATS:
                with self.subTest(source=source, target=target):
                    first = self.report("clean", f"in.{source}", "-o", f"out.{target}")
                    self.assertEqual([line["status"] for line in first["curves"]], ["improved"] * 2)
                    second = self.report("clean", f"out.{target}", "-o", "again.json")
                    self.assertEqual([line["status"] for line in second["curves"]], ["unchanged"] * 2)
                    self.assertAlmostEqual(second["curves"][1]["length"], 5 * np.pi, 3)

    def test_threads_do_not_change_the_output(self):
        for threads in 1, 2:
            self.reparam("clean", LINKRODS, "-o", f"{threads}.brep", "--threads", threads)
        self.assertEqual(self.bytes_of("1.brep"), self.bytes_of("2.brep"))

    def test_a_format_goes_by_extension_in_any_case_and_then_by_content(self):
        self.reparam("clean", CURVES, "-o", "A.STP")
        self.assertTrue(self.bytes_of("A.STP").startswith(b"ISO-10303-21;"))
        self.assertEqual(len(self.report("inspect", self.put("bare", self.bytes_of("A.STP")))["curves"]), 2)

    def test_json_in_another_encoding_gives_the_same_curves(self):
        text = json.dumps({"curves": [{**HOOK, "name": "Höhe"}]}, indent=1, ensure_ascii=False)
        self.reparam("clean", self.put("plain.json", text), "-o", "expected.json")
        self.assertEqual(self.curves("expected.json")[0]["name"], "Höhe")
        for encoding in "utf-8-sig", "utf-16", "utf-16-be", "cp1252":
            self.reparam("clean", self.put("in.json", text.replace("\n", "\r\n").encode(encoding)), "-o", "out.json")
            self.assertEqual(self.curves("out.json"), self.curves("expected.json"), encoding)

    def test_a_curve_of_zero_length_is_skipped_and_strict_tells(self):
        name = self.put("dot.json", {"curves": [{**HOOK, "poles": [[1, 1]] * 4}]})
        line, = self.report("clean", name, "-o", "out.json", "--strict", code=3)["curves"]
        self.assertEqual(line["status"], "skipped")
        self.assertIn("length", line["reason"])

    def test_inspect_measures_the_hard_curves(self):
        found = self.report("inspect", DATA / "hard_curves.json")["curves"]
        for line, case in zip(found, self.curves(DATA / "hard_curves.json"), strict=True):
            self.assertGreaterEqual(line["p"], Spline(case).unevenness() - 1e-6)

    def test_a_name_cannot_steer_the_terminal(self):
        shown = self.reparam("inspect", self.put("in.json", {"curves": [{**HOOK, "name": "a\x1b[2J\nb"}]})).stdout
        self.assertIn("a?[2J?b", shown)

    def test_the_progress_bar_is_for_a_terminal_only(self):
        self.assertEqual(self.reparam("clean", CURVES, "-o", "out.json").stderr, "")
        reader, terminal = pty.openpty()
        subprocess.run([PROGRAM, "clean", CURVES, "-o", self.folder / "out.json"], stdout=subprocess.DEVNULL,
                       stderr=terminal, check=True)
        self.assertIn(b"% curves.json", os.read(reader, 10_000))
        os.close(reader)
        os.close(terminal)


class BadInput(Case):
    def test_usage(self):
        for words, cause in [
            ([], "command"), (["clean", CURVES], "-o"), (["clean", CURVES, "-o", "o.json", "--colour"], "--colour"),
            (["clean", CURVES, "-o", "o.json", "--tolerance", "0"], "positive"),
            (["clean", CURVES, "-o", "o.json", "--tolerance", "nan"], "positive"),
            (["clean", CURVES, "-o", "o.json", "--method", "best"], "smooth"),
            (["clean", CURVES, "-o", "o.json", "--json", "o.json"], "two purposes"),
            (["clean", CURVES, "-o", "o.json", "--html", "o.json"], "two purposes"),
        ]:
            with self.subTest(words):
                self.refuses(words, cause, code=2)

    def test_a_broken_curve_is_named_with_the_cause(self):
        for change, cause in [
            ({"poles": [[0, 0], [1, float("nan")], [2, 2], [3, 0]]}, "finite"),
            ({"knots": [0, 0, 0, 0, 1, 1, 1, float("inf")]}, "finite"),
            ({"knots": [0, 0, 0, 1, 0.5, 1, 1, 1]}, "decreas"), ({"knots": [0, 0, 1, 1]}, "knots"),
            ({"weights": [1, 0, 1, 1]}, "standardize"), ({"weights": [1, 1]}, "weights"), ({"degree": 26}, "25"),
        ]:
            with self.subTest(change):
                name = self.put("in.json", {"curves": [HOOK, {**HOOK, "name": "culprit", **change}]})
                self.refuses(["clean", name, "-o", "out.json"], "in.json", "culprit", cause)

    def test_a_number_past_the_largest_double(self):
        for number in "3E999x", "9" * 400:
            self.refuses(["inspect", self.put("in.json", f'{{"curves": [{number}]}}')], "too large")

    def test_a_tolerance_below_roundoff(self):
        self.refuses(["clean", CURVES, "-o", "out.json", "--tolerance", "1e-18"], "roundoff", "hook")

    def test_missing_empty_truncated_and_foreign_files(self):
        for kind in FORMATS:
            self.reparam("clean", CURVES, "-o", f"good.{kind}")
            whole = self.bytes_of(f"good.{kind}")
            self.refuses(["clean", f"none.{kind}", "-o", "out.brep"], f"none.{kind}", "No such file")
            for content, cause in [(b"", "empty"), (b"\x89PNG\r\n" + bytes(range(256)), "not"),
                                   (whole[:len(whole) // 2], "truncated"), (whole[:-12], "truncated")]:
                for target in {kind, "brep"}:
                    with self.subTest(kind=kind, size=len(content), target=target):
                        name = self.put(f"bad.{kind}", content)
                        self.refuses(["clean", name, "-o", f"out.{target}"], name, cause)

    def test_input_past_a_limit_is_refused_under_a_memory_cap(self):
        def cap():
            resource.setrlimit(resource.RLIMIT_DATA, (400 << 20, 400 << 20))

        limit = None if "ASAN_OPTIONS" in os.environ else cap  # The sanitizer reserves terabytes.
        with open(self.folder / "huge.step", "wb") as sparse:
            sparse.truncate(3 << 30)
        self.assertIn("limit", self.reparam("inspect", "huge.step", code=1, preexec_fn=limit).stderr)
        deep = self.put("deep.json", '{"curves": ' + "[" * 1_000_000)
        self.assertIn("nest", self.reparam("inspect", deep, code=1, preexec_fn=limit).stderr)


class Files(Case):
    def test_an_input_is_replaced_only_in_place(self):
        name = self.put("in.json", CURVES.read_bytes())
        (self.folder / "link.json").symlink_to(name)
        for output in name, "link.json", ".":
            self.refuses(["clean", name, "-o", output], "--in-place", code=2)
        (self.folder / name).chmod(0o640)
        self.reparam("clean", "link.json", "--in-place")
        self.assertLess(Spline(self.curves(name)[0]).unevenness(), 0.01)
        self.assertEqual((self.folder / name).stat().st_mode & 0o777, 0o640)

    def test_an_unwritable_output(self):
        self.refuses(["clean", CURVES, "-o", "nowhere/out.json"], "nowhere")
        self.refuses(["clean", CURVES, "-o", "out.json", "--json", "nowhere/report.json"], "nowhere")
        self.refuses(["clean", CURVES, "-o", "out.dwg"], ".dwg")

    def test_one_bad_file_does_not_stop_a_batch(self):
        done = self.reparam("clean", self.put("bad.step", "nonsense"), CURVES, "-o", "out", "--json", "r.json", code=1)
        self.assertIn("1 of 2 files failed", done.stderr)
        self.assertEqual(os.listdir(self.folder / "out"), ["curves.json"])
        self.assertIn("error", json.loads(self.bytes_of("r.json"))["files"][0])

    def test_a_full_disk_leaves_the_old_file(self):
        self.put("out.step", "precious")
        self.refuses(["clean", LINKRODS, "-o", "out.step"], "out.step",
                     preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096)))

    def test_a_stopped_or_killed_process_leaves_nothing(self):
        many = self.put("many.json", {"curves": [HOOK] * 50_000})
        self.put("out.json", "precious")
        before = self.files()
        for number, code in (signal.SIGINT, 130), (signal.SIGTERM, 143), (signal.SIGKILL, -9):
            with subprocess.Popen([PROGRAM, "clean", many, "-o", "out.json", "--progress"], cwd=self.folder,
                                  stderr=subprocess.PIPE, text=True) as process:
                while int(process.stderr.readline().split()[1]) < 11:
                    pass
                process.send_signal(number)
                self.assertEqual(process.wait(), code)
            self.assertEqual(self.files(), before)
