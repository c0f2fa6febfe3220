"""Settings with which each tool runs on the Meuse sample. Both hosts' tests supply the layers that they name."""
SAMPLES = {"INPUT": "samples", "FIELD": "zinc", "CELL_SIZE": 150, "AT": "wells", "QUANTILES": "0.1,0.9",
           "THRESHOLD": "500"}
RUNS = {
    "interpolate": {**SAMPLES, "COVARIATE": ["distance"], "CELL_SIZE": None, "FOLDS": 2},
    "compare": {"INPUT": "samples", "FIELD": "zinc", "FOLDS": 2},
    "predict": {"SAVED": "fit.json", "COVARIATE": ["distance"], "AT": "wells", "QUANTILES": "0.1,0.9",
                "THRESHOLD": "500", "EXTRAPOLATION": None, "COMPONENTS": None},
    "variogram": {"INPUT": "samples", "FIELD": "zinc"},
    "kriging": {**SAMPLES, "TRANSFORM": "log", "STRATA": "flooding", "BLOCK": "cell", "AT": "wells"},
    "regression-kriging": {**SAMPLES, "COVARIATE": ["distance"], "CLASS": ["flooding"], "CELL_SIZE": None,
                           "AT": "area"},
    "cokriging": {**SAMPLES, "INPUT": "wells", "SECONDARY_LAYER": "samples", "SECONDARY_FIELDS": "lead, copper"},
    "factorial-kriging": {"INPUT": "samples", "FIELD": "zinc", "CELL_SIZE": 150, "AT": "wells"},
    "simulate": {**SAMPLES, "AT": "area", "REALISATIONS": 9, "PROBABILITIES": None, "ANY_DEPTH": None},
    "indicator-kriging": SAMPLES,
    "disjunctive-kriging": SAMPLES,
    "bayesian-kriging": {**SAMPLES, "INPUT": "wells"},
    "idw": {**SAMPLES, "ERROR_VARIANCE": "lead"},
    "tin": {**SAMPLES, "BREAKLINES": "area", "CUBIC": True},
    "natural-neighbour": SAMPLES,
    "spline": SAMPLES,
    "nearest": SAMPLES,
    "thiessen": {"INPUT": "samples", "FIELD": "zinc", "MASK": "area"},
    "moving-average": SAMPLES,
    "regression": SAMPLES,
    "local-regression": {**SAMPLES, "COVARIATE": ["distance"]},
    "resample": {"INPUT": "distance", "CELL_SIZE": 25, "AT": "wells", "ERROR_RASTER": "distance"},
    "along-line": {"INPUT": "area", "POSITIONAL": True, "ERROR_VARIANCE": "4"},
    "important-points": {"INPUT": "distance", "COUNT": 80},
    "areal-weighting": {"INPUT": "districts", "COUNTS": "zinc,lead", "RATES": "copper", "TARGETS": "area",
                        "LAND_USE": "area"},
    "pycnophylactic": {"INPUT": "districts", "FIELD": "zinc", "MASK": "area", "CELL_SIZE": 50},
    "population-surface": {"INPUT": "samples", "FIELD": "zinc", "MASK": "area"},
    "plan-samples": {"INPUT": "samples", "FIELD": "zinc", "MASK": "area", "THRESHOLD": 500, "TRANSFORM": "log"},
}
# Meuse has no heights to cut a section through.
for command in ("interpolate", "predict", "kriging", "indicator-kriging", "idw", "nearest"):
    RUNS[command] = {**RUNS[command], "SECTION_OUTPUT": None, "SECTION_ERROR": None}


def prepare_files(here):
    """Writes the files that the settings name, besides those of the sample."""
    samples = ["--input", here.meuse / "meuse.csv"]
    here.run("thiessen", *samples, "--output", "districts.gpkg")
    here.run("indicator-kriging", *samples, "--field", "zinc", "--covariate", here.meuse / "river-distance.tif",
             "--threshold", "300,500", "--save", "fit.json")
