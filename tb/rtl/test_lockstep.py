"""The RTL and its C twin agree on every cycle under random traffic."""

import pytest

from harness import BUILD, call


@pytest.mark.parametrize(
    "variant", ["modern", "prototype", "target", "prefix", "units", "target_units"]
)
def test_the_core_and_its_twin_agree_on_every_cycle(variant):
    call(BUILD / "tb/rtl/lockstep" / variant, 1, 200_000)
