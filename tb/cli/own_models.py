"""Builds a model as its author would, against the library in the build folder."""

from pathlib import Path

from harness import BUILD, ROOT, call


def compile_model(source: str, folder: Path, suffix: str = ".c") -> Path:
    program = folder / "model"
    program.with_suffix(suffix).write_text(source)
    library = [f"-L{BUILD}/lib", f"-Wl,-rpath,{BUILD}/lib", "-lprn", "-lm"]
    compiler = "cc" if suffix == ".c" else "c++"
    call(compiler, f"-I{ROOT}/sw/include", program.with_suffix(suffix), "-o", program, *library)
    return program
