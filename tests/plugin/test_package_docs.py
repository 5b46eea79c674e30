"""The documentation that is generated: the man page, the completion for bash, and the reference of the headers."""

import re

from support import BUILD, ROOT, Case

PAGE = BUILD / "packaging/reparam.1"


class Generated(Case):
    def helps(self):
        commands = re.findall(r"^  ([a-z]+)  ", self.reparam("--help").stdout, re.M)
        self.assertIn("heal", commands)
        names = r"^ {1,12}(?:-\w, *)?(--[a-z-]+)(?:, *(--[a-z-]+))?"  # Not those that an option's text mentions.
        return {command: {flag for pair in re.findall(names, self.reparam(command, "--help").stdout, re.M)
                          for flag in pair if flag} for command in commands}

    def completed(self, *words):
        """What bash offers for the last word; "(files)" if it is left to complete names of files."""
        script = ('. "$0"; compopt() { echo "(files)"; }; COMP_WORDS=(reparam "$@"); COMP_CWORD=$#; _reparam; '
                  'echo "${COMPREPLY[*]}"')
        done = self.call("bash", "-uc", script, BUILD / "packaging/reparam.bash", *words)
        self.assertEqual(done.stderr, "")
        return done.stdout.split()

    def test_the_man_page_and_the_completion_have_each_option_of_the_help(self):
        done = self.call("man", "--warnings", "-l", PAGE, env={"MANWIDTH": 80, "LC_ALL": "C.UTF-8"})
        self.assertEqual(done.stderr, "")
        sections = dict(re.findall(r"^   reparam (\w+) (.*?)(?=^ {0,3}\S)", done.stdout, re.M | re.S))
        for command, flags in self.helps().items():
            self.assertGreater(len(flags), 5)
            self.assertEqual(set(self.completed(command, "--")), flags)
            self.assertLessEqual(flags - {"--help"}, set(re.findall(r"--[a-z-]+", sections[command])))

    def test_the_completion_knows_what_comes_next(self):
        self.assertEqual(self.completed("cle"), ["clean"])
        self.assertEqual(self.completed("he"), ["heal", "help"])
        self.assertEqual(self.completed("help", "ma"), ["match"])
        self.assertEqual(self.completed("--v"), ["--version"])
        self.assertEqual(self.completed("clean", ""), ["(files)"])
        self.assertEqual(self.completed("clean", "--verify", "pa"), ["(files)"])
        self.assertEqual(self.completed("clean", "a.step", "-o", ""), ["(files)"])
        self.assertEqual(self.completed("clean", "--tolerance", ""), [])
        self.assertEqual(self.completed("clean", "--domain", "u"), ["unit"])
        self.assertEqual(self.completed("clean", "--domain", "=", "u"), ["unit"])
        self.assertEqual(self.completed("clean", "--domain", "="), ["length", "unit", "keep"])

    def test_the_reference_has_each_public_function_with_its_comment(self):
        self.call("env", "-C", ROOT, f"REPARAM_OUTPUT={self.folder}", "doxygen", "packaging/reference/Doxyfile")
        text = "".join(page.read_text() for page in self.folder.glob("reference/*.html"))
        headers = [*ROOT.glob("*/include/reparam/**/*.hpp"), ROOT / "plugin/c/include/reparam/reparam.h"]
        functions = {name for header in headers for name in re.findall(r"_API [\w:<>* ]+ (\w+)\(", header.read_text())}
        self.assertGreater(len(functions), 40)
        self.assertEqual(functions - set(re.findall(r">(\w+)</a> \(", text)), set())
        for comment in "near-constant speed", "The NURBS value type", "NULL if memory is short", "pole by pole":
            self.assertIn(comment, text)
