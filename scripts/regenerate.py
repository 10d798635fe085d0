"""Rewrites the generated files: the JSON Schema, the validation page and the docs' pictures."""

import json
from pathlib import Path

import claimbound
from claimbound.case.editor_schema import case_schema
from scripts import validation

ROOT = Path(__file__).parent.parent

schema = json.dumps(case_schema(), indent=2, ensure_ascii=False)
(ROOT / "schemas" / "case.schema.json").write_text(schema + "\n", encoding="utf-8")
(ROOT / "docs" / "validation.md").write_text(validation.page(), encoding="utf-8")
validation.draw_plots(ROOT / "docs" / "images" / "strigini-povyakalo.png")
claimbound.draw(
    claimbound.load(ROOT / "examples" / "sizewell.yaml"), ROOT / "docs" / "images" / "sizewell.svg"
)
