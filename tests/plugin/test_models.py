"""The list of public models, and the script that fetches them."""

import sys
import unittest

from support import ROOT, SHARED, Case

sys.path.insert(0, str(ROOT / "tests/bench"))
import fetch_models  # noqa: E402


class Models(Case):
    def test_each_file_comes_from_its_own_commit(self):
        git = "git", "-C", "owner/name", "-c", "user.name=test", "-c", "user.email=", "-c", "commit.gpgsign=false"
        self.call("git", "init", "owner/name")
        self.call(*git, "config", "uploadpack.allowFilter", "true")
        rows = ""
        for name in "old", "new":
            self.put("owner/name/a part (1).step", f"{name}\r\n")
            self.call(*git, "add", ".")
            self.call(*git, "commit", "-m", name)
            commit = self.call(*git, "rev-parse", "HEAD").stdout.strip()
            rows += f"| `corpus/{name}.step` | owner/name | `{commit}` | `a part (1).step` |\n"
        rows = f"| `corpus/lost.step` | owner/name | `{commit}` | `none.step` |\n" + rows
        done = self.call(sys.executable, fetch_models.__file__, "got", "--list", self.put("list.md", rows),
                         "--source", f"file://{self.folder}/", code=1)
        self.assertIn("corpus/lost.step", done.stderr)
        self.assertEqual({path.name: path.read_bytes() for path in self.folder.glob("got/*/*")},
                         {"old.step": b"old\r\n", "new.step": b"new\r\n"})

    def test_every_row_of_the_page_is_read(self):
        self.assertEqual(len(fetch_models.listed(fetch_models.PAGE)), fetch_models.PAGE.read_text().count("\n| `"))

    @unittest.skipUnless((SHARED / "corpus").is_dir(), "the corpus is not beside the checkout")
    def test_the_page_has_the_names_under_which_they_are_measured(self):
        here = {str(path.relative_to(SHARED)) for name in ("corpus", "networks") for path in (SHARED / name).iterdir()}
        self.assertLessEqual({model.file for model in fetch_models.listed(fetch_models.PAGE)}, here)
