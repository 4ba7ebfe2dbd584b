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
# For each extension, the source of its arithmetic, and the counts of words.
VARIED = {"_words": ("routines", "32"), "_matrices": ("matrices", "3")}


class BuildVariants(build_ext):
    """Compiles the arithmetic once for each instruction set, kind of number and count of words."""

    def build_extension(self, extension: Extension) -> None:
        source, counts = VARIED[extension.name.rpartition(".")[2]]

        def compiled(variant: tuple[str, str, str]) -> str:
            instructions, parts, words = variant
            name = "_".join(variant)
            (path,) = self.compiler.compile(
                [f"{SOURCES}/{source}.c"],
                output_dir=os.path.join(self.build_temp, source, name),
                macros=[("VARIANT", name), ("PARTS", parts), ("WORDS", words)],
                extra_postargs=STRICT + INSTRUCTION_SETS[instructions],
            )
            return path

        with ThreadPoolExecutor(os.cpu_count()) as pool:
            variants = itertools.product(INSTRUCTION_SETS, "21", counts)
            extension.extra_objects = list(pool.map(compiled, variants))
        super().build_extension(extension)


def extension(name: str, *sources: str) -> Extension:
    return Extension(
        f"gvan_exact.kernels.{name}",
        [f"{SOURCES}/{source}.c" for source in sources],
        depends=sorted(glob(f"{SOURCES}/*")),
        define_macros=[("Py_LIMITED_API", "0x030B0000")]
        + [(f"WITH_{instructions.upper()}", None) for instructions in INSTRUCTION_SETS],
        extra_compile_args=STRICT,
        extra_link_args=STRICT,
        libraries=["m"],
        py_limited_api=True,
        optional=True,
    )


setup(
    ext_modules=[
        extension("_words", "module", "passes", "zeros"),
        extension("_matrices", "matrix_module"),
    ],
    cmdclass={"build_ext": BuildVariants},
    options={"bdist_wheel": {"py_limited_api": "cp311"}},
)
