"""The platform layer works, and nothing outside it depends on the system or on OCCT's version.

With REPARAM_WINE=wine, REPARAM_BUILD names a build for Windows, as tests/windows.sh makes it.
"""

import os
import re
import signal
import subprocess
import threading
import time
import unittest
from pathlib import Path

from support import BUILD, ROOT, Case

WINE = os.environ.get("REPARAM_WINE")
PROBE = [WINE, BUILD / "bin/platform_probe.exe"] if WINE else [BUILD / "bin/platform_probe"]
NAME = "Flügel крыло 翼 🛩.step"  # No code page has all of these.
BYTES = b"unix\nwindows\r\n\x1a past the end of a DOS file\0" + bytes(range(256))

# What may not appear in the product, where it may all the same, and what to use instead.
LIBRARIES = r"fmt/|tbb/|zlib\.h|utf8\.h|tcl\.h|stddef\.h"
RULES = [
    (rf"#\s*include <(?!{LIBRARIES})([\w/]+\.h|csignal)>|\"/(proc|dev|tmp)/", "platform/", "the platform layer"),
    (r"\b(fopen|freopen|popen|mkstemp|isatty|getpid|strcasecmp|ssize_t|M_PI)\b", "platform/", "standard C++"),
    (r"\b(_WIN32|_MSC_VER|__linux__|__APPLE__)\b", "platform/|api.hpp|reparam.h|extended.hpp|spline_model.hpp",
     "the platform layer"),
    (r"\blong double\b|\d\.\d*L\b", "extended.hpp|spline_model.hpp", "Extended, of algebra/extended.hpp"),
    (r"\bOCC_VERSION|GetMessageString|failure\.DynamicType", "occt_version.hpp", "platform/occt_version.hpp"),
    (r"\b(TColStd|TColgp)_H?Array|TopTools_\w+OfShape|TDF_LabelSequence", "occt_version.hpp",
     "the NCollection template, as OCCT 8.0 deprecates this name"),
    (r"\.string\(\)", "^plugin/cli/", "platform::to_text, which loses no letters on Windows"),
    (r"\b(near|far)( =|[(.)])(?!\")", "^core/src/", "another name, as windows.h makes this one a macro"),
    (r"\bREPARAM_API\b", "^core/", "REPARAM_OCCT_API, of reparam/occt/api.hpp"),
]


def faults_in(name, source):
    code = re.sub(r"//.*", "", source)
    return [f"{name} has {found[0]}: use {instead}" for pattern, allowed, instead in RULES
            if not re.search(allowed, name) and (found := re.search(pattern, code))]


class Sources(unittest.TestCase):
    def test_the_rules_hold(self):
        sources = [path for folder in ("core", "adapters", "messages", "options", "platform", "plugin")
                   for path in (ROOT / folder).rglob("*") if path.suffix in (".cpp", ".hpp", ".h")]
        self.assertGreater(len(sources), 100)
        self.assertEqual([fault for path in sources
                          for fault in faults_in(str(path.relative_to(ROOT)), path.read_text())], [])

    def test_a_breach_is_found(self):
        for line in ["#include <unistd.h>", "#include <sys/mman.h>", "#include <windows.h>", 'f("/proc/self");',
                     "std::fopen(name, mode);", "#ifdef __linux__", "long double sum;", "x = 1.0L / 3;",
                     "failure.GetMessageString()", "TColStd_Array1OfReal knots;", "path.string()", "REPARAM_API f();",
                     "const auto near = 1;"]:
            self.assertEqual(len(faults_in("adapters/src/io/input.cpp", line)), 1, line)


class Layer(Case):
    def start(self, *words, **more):
        process = subprocess.Popen([*PROBE, *map(str, words)], cwd=self.folder, stdin=subprocess.PIPE,
                                   stdout=subprocess.PIPE, stderr=subprocess.PIPE, **more)
        self.enterContext(process)
        self.addCleanup(process.kill)
        return process

    def probe(self, *words, given=b"", code=0, **more):
        process = self.start(*words, **more)
        output, errors = process.communicate(given, timeout=120)
        self.assertEqual(process.returncode, code, errors)
        return output

    def test_a_name_keeps_its_letters(self):
        self.assertEqual(self.probe("name", NAME).decode().split("\n"), [NAME] * 3)

    @unittest.skipIf(WINE, "a name on Windows is no string of bytes")
    def test_a_name_that_is_not_utf_8_keeps_its_bytes(self):
        self.assertEqual(self.probe("name", os.fsdecode(b"Fl\xFCgel")).split(b"\n"), [b"Fl\xFCgel"] * 3)

    def test_bytes_are_read_and_written_as_they_are(self):
        (self.folder / "чертёж").mkdir()
        for name in NAME, f"чертёж/{NAME}":
            self.probe("write", name, given=BYTES)
            self.assertEqual(self.bytes_of(name), BYTES)
            self.assertEqual(self.probe("read", name), BYTES)

    def test_a_file_is_replaced_and_not_overwritten(self):
        self.put(NAME, "the old and longer content")
        os.link(self.folder / NAME, self.folder / "old")
        self.probe("write", NAME, given=b"new")
        self.assertEqual({path.name: content for path, content in self.files().items()},
                         {NAME: b"new", "old": b"the old and longer content"})

    def test_a_replaced_file_keeps_its_permissions(self):
        (self.folder / self.put("private", "old")).chmod(0o600)
        self.probe("write", "private", given=b"new")
        # When Wine turns an access control list back into a mode, it gives the user's rights to the group too.
        self.assertEqual((self.folder / "private").stat().st_mode & (0o007 if WINE else 0o077), 0)

    def test_a_failure_leaves_nothing(self):
        (self.folder / "folder").mkdir()
        self.put("folder/kept", "kept")
        before = self.files()
        for words in ("write", "folder"), ("write", "missing/file"), ("read", "missing"):
            self.probe(*words, code=1)
            self.assertEqual(self.files(), before)

    def test_a_writer_that_is_killed_leaves_no_part(self):
        size = 200_000_000
        self.put("model", "old")
        process = self.start("fill", "model", size)
        # Linux shows a file that is being written among those of the process, with a name or without.
        while process.poll() is None and not self.has_file_open(process.pid):
            time.sleep(0.001)
        process.kill()
        process.wait()
        for _ in range(100):  # Wine's server deletes the file a moment later.
            if os.listdir(self.folder) != ["model"]:
                time.sleep(0.1)
        self.assertEqual(os.listdir(self.folder), ["model"])
        self.assertIn((self.folder / "model").stat().st_size, (len("old"), size))

    def has_file_open(self, process):
        try:
            return any(re.match(rf"{re.escape(str(self.folder))}/(#|\.reparam)", os.readlink(entry))
                       and 0 < entry.stat().st_size < 100_000_000 for entry in Path(f"/proc/{process}/fd").iterdir())
        except OSError:
            return False

    def test_a_device_is_written_to(self):
        self.probe("write", "NUL" if WINE else "/dev/null", given=BYTES)
        self.assertEqual(self.files(), {})

    @unittest.skipIf(WINE, "Windows has no pipes among its files")
    def test_a_pipe_is_written_to(self):
        os.mkfifo(self.folder / "pipe")
        received = []
        reader = threading.Thread(target=lambda: received.append(self.bytes_of("pipe")), daemon=True)
        reader.start()
        self.probe("write", "pipe", given=BYTES)
        reader.join(60)
        self.assertEqual(received, [BYTES])

    def test_a_scratch_file_is_read_by_name_and_then_gone(self):
        temporary = self.folder / "временная"
        temporary.mkdir()
        place = {"WINETMP": f"Z:{temporary}"} if WINE else {"TMPDIR": str(temporary)}
        self.assertEqual(self.probe("scratch", given=BYTES, env={**os.environ, **place}), BYTES)
        self.assertEqual(os.listdir(temporary), [])

    def test_the_parts_of_iso_8859(self):
        for part in range(2, 10):
            self.assertEqual(self.probe("letter", part, 0xE8).decode(), b"\xE8".decode(f"iso8859-{part}"))
        self.assertEqual(self.probe("letter", 12, 0xE8), b"")  # That part was never published.

    def test_a_pipe_is_no_terminal(self):
        self.assertEqual(self.probe("terminal"), b"no")

    def interrupted(self, manner):
        process = self.start("wait", manner)
        self.assertEqual(process.stdout.readline(), b"ready\n")
        process.send_signal(signal.SIGINT)
        return process.communicate(timeout=60)[0], process.returncode

    def test_ctrl_c_asks_to_stop(self):
        self.assertEqual(self.interrupted("willing"), (b"2", 0))

    def test_ctrl_c_ends_a_process_that_does_not_stop(self):
        self.assertEqual(self.interrupted("stubborn"), (b"", 130))
