"""Builds the tier in machine words. If that fails, the package installs without it."""

import itertools
import os
import sysconfig
from concurrent.futures import ThreadPoolExecutor
from glob import glob

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

SOURCES = "gvan_exact/kernels/c"
# They follow the user's CFLAGS, and so override them. The error bounds need each operation to be
# rounded as it is written. At link time they keep out the start-up code that flushes subnormals.
STRICT = ["-std=c11", "-g0", "-fno-fast-math", "-fno-unsafe-math-optimizations"]
STRICT += ["-ffp-contract=off", "-fno-math-errno", "-fvisibility=hidden"]
if "-O" not in os.environ.get("CFLAGS", ""):
    STRICT.append("-O2")
INSTRUCTION_SETS = {"baseline": []}
if sysconfig.get_platform().endswith("x86_64"):
    INSTRUCTION_SETS["avx2"] = ["-mavx2", "-mfma"]


class BuildVariants(build_ext):
    """Compiles routines.c once for each instruction set, kind of number and count of words."""

    def build_extension(self, extension: Extension) -> None:
        def compiled(variant: tuple[str, str, str]) -> str:
            instructions, parts, words = variant
            name = "_".join(variant)
            (path,) = self.compiler.compile(
                [f"{SOURCES}/routines.c"],
                output_dir=os.path.join(self.build_temp, name),
                macros=[("VARIANT", name), ("PARTS", parts), ("WORDS", words)],
                extra_postargs=STRICT + INSTRUCTION_SETS[instructions],
            )
            return path

        with ThreadPoolExecutor(os.cpu_count()) as pool:
            variants = itertools.product(INSTRUCTION_SETS, "21", "32")
            extension.extra_objects = list(pool.map(compiled, variants))
        super().build_extension(extension)


words = Extension(
    "gvan_exact.kernels._words",
    [f"{SOURCES}/{name}.c" for name in ("module", "passes", "zeros")],
    depends=sorted(glob(f"{SOURCES}/*")),
    define_macros=[("Py_LIMITED_API", "0x030B0000")]
    + [(f"WITH_{name.upper()}", None) for name in INSTRUCTION_SETS],
    extra_compile_args=STRICT,
    extra_link_args=STRICT,
    libraries=["m"],
    py_limited_api=True,
    optional=True,
)

setup(
    ext_modules=[words],
    cmdclass={"build_ext": BuildVariants},
    options={"bdist_wheel": {"py_limited_api": "cp311"}},
)
