import pytest
from undrained.core.soil.classify import classify, is_unseen, soil_name


@pytest.mark.parametrize(
    ("description", "name"),
    [
        ("Very soft grey sandy CLAY with pockets of peat", "soft clay"),
        ("Firm to stiff brown gravelly CLAY. Gravel is of limestone.", "firm clay"),
        ("Dense clayey fine SAND with lenses of soft clay", "sand"),
        ("sandy silt with gravel", "silt"),
        ("Interbedded SAND and CLAY", "clay"),
        ("Spongy fibrous PEAT", "peat"),
        ("MADE GROUND: soft sandy CLAY with brick", "made ground"),
        ("MADE GROUND: angular GRAVEL", "granular made ground"),
        ("Boulder clay", "clay"),
        ("Strong grey LIMESTONE", "rock"),
        ("Extremely weak weathered MUDSTONE", "weak rock"),
        ("soft_clay", "soft clay"),
        ("SoftClay", "soft clay"),
        ("sand1", "sand"),
        ("soft rock", "weak rock"),
        ("CH", "clay"),
        ("SP-SM", "sand"),
        ("klei", "clay"),
        ("Unit 3", ""),
    ],
)
def test_the_principal_soil_is_found(description, name):
    assert soil_name(description) == name


def test_a_stratum_that_nobody_saw_is_no_soil():
    assert is_unseen("Assumed zone of core loss")
    assert not is_unseen("Stiff CLAY, no recovery from 3.1 m")
    assert classify("No recovery") is None
