"""Write the Lean statements from the catalogue of laws: `python spec/lean/generate.py`."""

from checking.statements import all_statements, generated_files

if __name__ == "__main__":
    for path, text in generated_files(all_statements()).items():
        path.write_text(text, encoding="utf-8")
