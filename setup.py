"""Builds the tier in machine words. If that fails, the package installs without it."""

import itertools
import os
import re
import sys
import sysconfig
from concurrent.futures import ThreadPoolExecutor
from glob import glob
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

SOURCES = "gvan_exact/kernels/c"
PLATFORM = sysconfig.get_platform()
# One build then serves Python 3.11 and all later ones. Free-threaded Python refuses that.
HAS_STABLE_ABI = not sysconfig.get_config_var("Py_GIL_DISABLED")
# They follow the user's CFLAGS, and so override them. The error bounds need each operation to be
# rounded as it is written. At link time they keep out the start-up code that flushes subnormals.
STRICT = ["-std=c11", "-g0", "-fno-fast-math", "-fno-unsafe-math-optimizations"]
STRICT += ["-ffp-contract=off", "-fno-math-errno", "-fvisibility=hidden"]
if "-O" not in os.environ.get("CFLAGS", ""):
    STRICT.append("-O2")
# For each extension, the source of its arithmetic, and the counts of words.
VARIED = {"_words": ("routines", "32"), "_matrices": ("matrices", "3")}
# MSVC has neither vector types nor integers of 128 bits, so Windows builds with Zig's Clang.
ZIG_TARGETS = {"win-amd64": "x86_64-windows-gnu", "win-arm64": "aarch64-windows-gnu"}


def instruction_sets(platform: str) -> dict[str, list[str]]:
    if platform.endswith("universal2"):  # On macOS one command compiles for both Intel and Arm.
        return {"baseline": [], "avx2": ["-Xarch_x86_64", "-mavx2", "-Xarch_x86_64", "-mfma"]}
    if platform.endswith(("x86_64", "amd64")):
        return {"baseline": [], "avx2": ["-mavx2", "-mfma"]}
    return {"baseline": []}


class BuildVariants(build_ext):
    """Compiles the arithmetic once for each instruction set, kind of number and count of words."""

    def build_extensions(self) -> None:
        if PLATFORM in ZIG_TARGETS:
            from distutils.unixccompiler import UnixCCompiler  # setuptools supplies it.

            zig = [sys.executable, "-m", "ziglang", "cc", "-target", ZIG_TARGETS[PLATFORM]]
            self.compiler = UnixCCompiler()
            self.compiler.set_executables(compiler_so=zig, linker_so=[*zig, "-shared", "-s"])
            self.compiler.set_include_dirs(self.include_dirs)
            self.compiler.set_library_dirs(list(filter(os.path.isdir, self.library_dirs)))
        super().build_extensions()

    def get_libraries(self, extension: Extension) -> list[str]:
        if PLATFORM in ZIG_TARGETS and HAS_STABLE_ABI:
            return ["python3"]  # setuptools would name the library of one version.
        return super().get_libraries(extension)

    def build_extension(self, extension: Extension) -> None:
        source, counts = VARIED[extension.name.rpartition(".")[2]]
        flags = instruction_sets(PLATFORM)

        def compiled(variant: tuple[str, str, str]) -> str:
            instructions, parts, words = variant
            name = "_".join(variant)
            (path,) = self.compiler.compile(
                [f"{SOURCES}/{source}.c"],
                output_dir=os.path.join(self.build_temp, source, name),
                macros=[("VARIANT", name), ("PARTS", parts), ("WORDS", words)],
                extra_postargs=STRICT + flags[instructions],
            )
            return path

        with ThreadPoolExecutor(os.cpu_count()) as pool:
            variants = itertools.product(flags, "21", counts)
            extension.extra_objects = list(pool.map(compiled, variants))
        super().build_extension(extension)


def extension(name: str, *sources: str) -> Extension:
    macros = [(f"WITH_{instructions.upper()}", None) for instructions in instruction_sets(PLATFORM)]
    # Python's headers for Windows do not say that a build is free-threaded.
    macros.append(("Py_LIMITED_API", "0x030B0000") if HAS_STABLE_ABI else ("Py_GIL_DISABLED", "1"))
    return Extension(
        f"gvan_exact.kernels.{name}",
        [f"{SOURCES}/{source}.c" for source in sources],
        depends=sorted(glob(f"{SOURCES}/*")),
        define_macros=macros,
        extra_compile_args=STRICT,
        extra_link_args=STRICT,
        libraries=["m"],
        py_limited_api=HAS_STABLE_ABI,
        optional=True,
    )


def for_an_index(readme: str) -> str:
    """A package index cannot follow a path. So pictures go, and a link becomes its file's name."""
    readme = re.sub(r"!\[[^]]*\]\([^)]*\)\n*", "", readme)
    return re.sub(r"\[([^][]*)\]\(([\w./-]+\.\w+)(#[\w-]*)?\)", r"\1 (`\2`)", readme)


if __name__ == "__main__":
    setup(
        long_description=for_an_index(Path("README.md").read_text(encoding="utf-8")),
        long_description_content_type="text/markdown",
        ext_modules=[
            extension("_words", "module", "passes", "zeros"),
            extension("_matrices", "matrix_module"),
        ],
        cmdclass={"build_ext": BuildVariants},
        options={"bdist_wheel": {"py_limited_api": "cp311"}} if HAS_STABLE_ABI else {},
    )
