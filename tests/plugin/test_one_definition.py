"""No two files define a type of the same qualified name.

The compiler sees one file at a time, and the linker keeps either type's inline functions for both, without a word.
`-flto -Wodr` would tell, but takes a second build. This reads the sources instead, and does not expand macros.
"""

import re
import unittest
from collections import defaultdict

from support import ROOT

FOLDERS = "core", "adapters", "messages", "options", "plugin"

NOT_CODE = re.compile(r"""//[^\n]* | /\*.*?\*/ | R"(\w*)\(.*?\)\1" | "(?:\\.|[^"\\])*" | \b\d[\w']* | '(?:\\.|[^'\\])*'
                          | ^[ ]*\#(?:\\\n|[^\n])* | \[\[.*?\]\] | \balignas\([^)]*\)""", re.S | re.M | re.X)
NAMESPACE = re.compile(r"\bnamespace\s*([\w:]*)\s*$")
LINKAGE = re.compile(r"\bextern\s*$")
# Macros in capitals may precede the name. The arguments of a specialization are a part of it.
TYPE = re.compile(r"""\b(?:struct|class|union|enum)\s+(?:[A-Z_]+\s+)*(\w+(?:::\w+)*(?:<.*?>)?)
                      \s*(?:final\s*)?(?::(?!:).*)?$""", re.S | re.X)


def defined_types(source):
    """The qualified names of the types that a text defines, except in functions and unnamed namespaces."""
    scopes = [()]  # The names around each open brace, or None where no other file can see.
    for head, mark in re.findall(r"([^{};]*)([{};])", NOT_CODE.sub(" ", source)):
        if mark == "}":
            scopes.pop()
        elif mark == "{":
            outer, inner = scopes[-1], None
            if outer is None or LINKAGE.search(head):
                inner = outer
            elif found := NAMESPACE.search(head):
                inner = (*outer, found[1]) if found[1] else None
            elif found := TYPE.search(head):
                inner = (*outer, "".join(found[1].split()))
                yield "::".join(inner)
            scopes.append(inner)
    if scopes != [()]:
        raise ValueError("the braces do not pair")


def files_by_type(sources):
    files = defaultdict(set)
    for file, source in sources.items():
        for name in defined_types(source):
            files[name].add(file)
    return files


def defined_twice(sources):
    return {name: sorted(files) for name, files in files_by_type(sources).items() if len(files) > 1}


class OneDefinition(unittest.TestCase):
    maxDiff = None

    def test_no_type_is_defined_twice(self):
        sources = {str(file.relative_to(ROOT)): file.read_text(encoding="utf-8") for folder in FOLDERS
                   for file in (ROOT / folder).rglob("*") if file.suffix in (".cpp", ".hpp", ".h")}
        self.assertIn("reparam::Curve::Data", files_by_type(sources))
        self.assertEqual(defined_twice(sources), {}, "rename one, or move it into an unnamed namespace")

    def test_each_kind_of_definition_is_found(self):
        first = "namespace a::b { struct Net { int rows; }; }"
        for second in ("struct Net {};", "class REPARAM_API Net final : public Base<int> {};", "union Net {};",
                       "enum class Net : int { kOne };", "template <class T> struct [[nodiscard]] Net {};",
                       "// {\nchar c = '{'; int n = 1'000; auto s = R\"(\"{)\"; struct Net {};"):
            with self.subTest(second):
                sources = {"first": first, "second": "namespace a { namespace b { %s } }" % second}
                self.assertEqual(defined_twice(sources), {"a::b::Net": ["first", "second"]})

    def test_what_no_other_file_sees_is_left_out(self):
        source = """namespace a { struct Declared; namespace { struct Hidden { struct Inner {}; }; }
                    template <class T> void f(T) { struct Local {}; }
                    struct Outer { struct Inner {}; }; }"""
        self.assertEqual(list(defined_types(source)), ["a::Outer", "a::Outer::Inner"])
