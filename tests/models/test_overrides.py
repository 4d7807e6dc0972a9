from fractions import Fraction

import pytest

from formal.models import Exponential, Fixed, ModelError, Weibull, expression, load, loads, override

MODEL = """
version = 1
top = "or(Pump, Kühler, x1..x2, W, H)"
parameters.mu = 1
gates.H = false
[components]
Pump = { rate = 1, repair = "mu" }
"Kühler" = { rate = 1 }
"x1..x2" = { probability = 0.5 }
W = { shape = 2, scale = 10 }
"""
EXPECTED = override(loads(MODEL), {"Pump": 0.002, "Kühler": "1.5e-6", "mu": 0.25})
TABLES = {
    "plain": "name,rate\nPump,0.002\nKühler,1.5e-6\nmu,0.25\n",
    "no headings": "Pump,0.002\nKühler,1.5e-6\nmu,1/4",
    "semicolons": "Name;Value\r\nPump;0,002\r\nKühler;1,5E-06\r\nmu;0,25\r\n",
    "tabs": "Pump\t0,002\nKühler\t0,0000015\nmu\t25 %\n",
    "quoted commas": 'name,value\nPump,"0,002"\n"Kühler","1,5e-6"\nmu,"0,25"\n',
    "title and gaps": "Rates, 2nd draft;;\n;;\nBauteil;Failure rate (1/h);Remarks\n\n"
    "Pump; 0,002 ;old\nKühler;1,5e-6;\nmu;0,25\n;;\n",
    "title alone": "Plant data\nPump,0.002\nKühler,1.5e-6\nmu,0.25\n",
    "separator line": "sep=;\nPump;0.002\nKühler;1.5e-6\nmu;0.25\n",
    "moved columns": ",rate,name\n,0.002,Pump\n,1.5e-6,Kühler\n,0.25,mu\n",
}


@pytest.fixture
def with_rates(write):
    return lambda table, **options: load(write("m.toml", MODEL), rates=write("rates.csv", table), **options)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("table", TABLES.values(), ids=TABLES)
def test_tables_as_spreadsheets_save_them(with_rates, table, encoding):
    assert with_rates(table.encode(encoding)) == EXPECTED


def test_several_columns_and_set_wins(with_rates):
    model = with_rates('name,rate,repair,scale\nPump,2,3,\nW,,,"1,234.5"\n', overrides=["Pump=4"])
    assert [
        value.value for value in (model.components["Pump"].law.rate, model.components["Pump"].law.repair)
    ] == [4, 3]
    assert model.components["W"].law == Weibull(expression(2), expression(1234.5))


@pytest.mark.parametrize(
    ("table", "rate"),
    [("Pump,1.234", "1.234"), ("Pump;1,234\nmu;0,5", "1.234"), ("Pump;1.234\nmu;0.5", "1.234")],
)
def test_the_rest_of_the_table_settles_a_decimal_mark(with_rates, table, rate):
    assert with_rates(table).components["Pump"].law.rate.value == Fraction(rate)


@pytest.mark.parametrize(
    ("table", "line", "cause"),
    [
        ("name,rate\nPmup,1", 2, "did you mean Pump?"),
        ("Pmup,1\nmu,1", 1, "did you mean Pump?"),
        ("Pmup,1x\nmu,1", 1, "unknown column"),
        ("name,MDT\nPump,1000", 1, "unknown column 'MDT'"),
        ("name,rate,unit\nPump,1,kg", 2, "'kg' is no known unit"),
        ("name,rate\nPump,0,002", 2, "decimal comma"),
        ("Pump;1,234", 1, "could be a decimal or thousands"),
        ("Pump;1.234\nmu;0,5", 1, "could be a decimal or thousands"),
        ("Pump,1\nPump,2", 2, "another value on line 1"),
        ("name,rate\nPump,", 2, "Pump has no value"),
        ("name,rate\n,1", 2, "no name"),
        ("name,rate\nPump,#DIV/0!", 2, "not a number"),
        ("name,rate\nPump,-1", 2, "is negative"),
        ("name,rate\nPump,1/2/2024", 2, "not a number"),
        ("name,rate", 1, "no row"),
        ("", 1, "no row"),
    ],
)
def test_table_errors(with_rates, table, line, cause):
    with pytest.raises(ModelError) as caught:
        with_rates(table)
    assert cause in caught.value.cause
    assert (caught.value.file[-9:], caught.value.line) == ("rates.csv", line)


def test_what_can_be_set():
    model = override(loads(MODEL), ["x1..x2=0.25", "W.rate = 2*mu", "H=true", "mu=?"])
    assert model.components["x2"].law == Fixed(expression("1/4"))
    assert model.components["W"].law == Exponential(expression("2 * mu"))
    assert (model.gates["H"].kind, model.symbols) == ("true", ("mu",))


@pytest.mark.parametrize(
    ("setting", "cause"),
    [
        ("Pump", "expected NAME=VALUE"),
        ("pump=1", "did you mean Pump"),
        ("Pump.rat=1", "did you mean rate"),
        ("Pump=0,1", "decimals with a point"),
        ("Pump=nu", "nu is used but not defined"),
        ("Pump=?", "only a parameter"),
        ("W=1", "W.shape or W.scale"),
        ("x1=2", "outside"),
        ("x1.repair=2", "no law has just repair"),
        ("mu=-1", "is negative"),
        ("mu=2*mu", "cycle"),
        ("top=1", "it is a gate"),
        ("H=2", "true or false"),
    ],
)
def test_what_cannot_be_set(setting, cause):
    with pytest.raises(ModelError, match=cause):
        override(loads(MODEL), [setting])
