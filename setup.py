"""Compile the hot modules with mypyc, or install them as source where there is no C compiler.

CLP_COMPILE=0 skips compilation. CLP_OPT_LEVEL=0 gives a quick, slow build for debugging.
"""

import os
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from setuptools import find_packages, setup
from setuptools.command.build_ext import build_ext

COMPILED = ["kernel", "fd", "interval", "search", "terms", "syntax", "machine", "constraints"]
COMPILED += ["builtins", "runtime", "simplex", "engines/local"]
ALSO_COMPILED = ["clp/embed/gate.py", "clp/engines/decomposer.py"]
# A module of those packages stays source if it holds this line, followed by the reason.
OPT_OUT = "# Not compiled:"


def compiled_sources() -> list[str]:
    paths = sorted(path for name in COMPILED for path in Path("clp", name).rglob("*.py"))
    return ALSO_COMPILED + [
        path.as_posix()
        for path in paths
        if path.name != "__init__.py" and OPT_OUT not in path.read_text(encoding="utf-8")
    ]


def compiler_accepts(flags: list[str]) -> bool:
    """Whether a C file that includes Python.h compiles and links with these flags."""
    import sysconfig
    from distutils.ccompiler import new_compiler
    from distutils.sysconfig import customize_compiler

    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "probe.c")
        source.write_text("#include <Python.h>\nint probe(void) { return 0; }\n")
        try:
            compiler = new_compiler()
            customize_compiler(compiler)
            headers = [sysconfig.get_path("include"), sysconfig.get_path("platinclude")]
            objects = compiler.compile([str(source)], folder, None, headers, extra_postargs=flags)
            if flags:
                compiler.link_shared_object(objects, "probe.so", folder, extra_postargs=flags)
        except Exception:  # setuptools versions disagree on the class of these errors
            return False
    return True


class ParallelBuild(build_ext):
    """Compiles the C files of one extension on all cores."""

    def build_extensions(self) -> None:
        if self.compiler.compiler_type == "unix":
            serial = self.compiler.compile

            def parallel(sources: list[str], **options: object) -> list[str]:
                with ThreadPoolExecutor(os.cpu_count()) as pool:
                    return list(pool.map(lambda source: serial([source], **options)[0], sources))

            self.compiler.compile = parallel
            self.parallel = os.cpu_count()
        super().build_extensions()


def extensions() -> list:
    if os.environ.get("CLP_COMPILE") == "0" or "editable_wheel" in sys.argv:
        return []  # an extension module in the checkout would shadow its source
    if not compiler_accepts([]):
        print("clp: no working C compiler; installing the interpreted build", file=sys.stderr)
        return []
    from mypyc.build import mypycify

    level = os.environ.get("CLP_OPT_LEVEL", "2")
    sources = compiled_sources()
    modules = mypycify(
        [
            "--follow-imports=silent",
            "--ignore-missing-imports",
            "--no-warn-unused-ignores",
            *sources,
        ],
        opt_level=level,
        debug_level="0",
        multi_file=True,
        group_name="clp.native",
    )
    # Link-time optimisation inlines across modules, and keeps the build parallel.
    across = ["-flto=auto"] if level != "0" and compiler_accepts(["-flto=auto"]) else []
    for module in modules:
        flags = [flag for flag in module.extra_compile_args if flag != "-Werror"]
        if "-fvisibility=hidden" in flags:  # gcc or clang; fusing would spoil directed rounding
            flags.append("-ffp-contract=off")
        module.extra_compile_args = flags
        module.include_dirs.append("build/clp")  # where mypyc puts the group's headers
        if len(module.sources) > 1:
            module.extra_compile_args = flags + across
            module.extra_link_args = [*across, f"-O{level}"] if across else []
    return modules


setup(
    packages=[*find_packages(include=["clp", "clp.*"]), "clp.stdlib"],
    package_dir={"clp.stdlib": "stdlib"},
    package_data={"clp": ["py.typed"], "clp.search": ["*.html"], "clp.stdlib": ["**/*.pl"]},
    ext_modules=extensions(),
    cmdclass={"build_ext": ParallelBuild},
)
