"""Model files from the reference tables, and a reading of model files that shares nothing with the library's."""

import math
import random
import re
from collections import defaultdict
from fractions import Fraction

from support.tables import rows_of

START = "g1=0.4628,g2=0.6477,gs=1.1632,yt=0.932,yb=0.0155,ytau=0.01,lambda=0.126,mphi=131.2"
FROM_START = ["--mu", 173, "--start", START]
STANDARD = ["g1", "g2", "gs", "yt", "yb", "ytau", "lambda"]
SHIPPED = ["singlet", "singlet_vev", "seesaw", "vectorlike", "mssm"]
HEADS = {
    "inert": "quartic: lam2 = 0.05, lam3 = 0.2, lam4 = -0.1, lam5 = -0.05",
    "split": "yukawa: g1u = 0.3, g1d = 0.15, g2u = 0.6, g2d = 0.25",
}


def reference_fields(model):
    fields = defaultdict(str)
    for row in rows_of("models/beta.tsv"):
        if row["model"] == model.removesuffix("_vev"):
            sign = " " if row["coefficient"].startswith("-") else " + "
            fields[f"beta.{row['coupling']}[{row['loops']}]"] += f"{sign}{row['coefficient']}*{row['monomial']}"
    for row in rows_of("models/thresholds.tsv"):
        if row["model"] == model:
            name = row["name"] if "." in row["name"] else "define." + row["name"]
            fields[name if row["order"] == "-" else f"{name}[{row['order']}]"] = row["value"]
    return dict(fields)


def reference_text(model):
    head = f"format: 1\nmodel: {model}\nparameters: M = 1000\n{HEADS[model]}\nthreshold: M\nloops: 2\n"
    return head + "".join(f"{key}: {value}\n" for key, value in reference_fields(model).items())


def name_or_path(model, folder):
    if model in SHIPPED:
        return model
    (folder / f"{model}.model").write_text(reference_text(model))
    return folder / f"{model}.model"


def fields_of(text):
    lines = re.sub(r"\n[ \t]+", " ", re.sub(r" *#.*", "", text)).splitlines()
    return {key: value.strip() for key, value in (line.split(":", 1) for line in lines if line.strip())}


class Point(dict):
    """A rational value for any name. The roots that the models take are rational there."""

    def __init__(self, fields, **given):
        super().__init__({"F": Fraction, "sqrt": self.root, "tanb": Fraction(3, 4)} | given)
        self.fields = fields

    @staticmethod
    def root(square):
        root = Fraction(math.isqrt(square.numerator), math.isqrt(square.denominator))
        assert root**2 == square
        return root

    def __missing__(self, name):
        if "define." + name in self.fields:
            return self.value("define." + name)
        return Fraction(random.Random(name).randrange(2, 10**6), 10**6) ** 2

    def value(self, key):
        text = self.fields[key].replace("^", "**").replace("lambda", "lam_")
        return eval(re.sub(r"(?<![\w*])(\d+)|(?<=[^*]\*)(\d+)", r"F(\g<0>)", text.strip()), {}, self)


def values_of(fields, groups=("beta", "above", "condition", "bound"), **given):
    point = Point(fields, **given)
    values = {key: point.value(key) for key in fields if key.split(".")[0] in groups}
    return {key: value for key, value in values.items() if value != 0}
