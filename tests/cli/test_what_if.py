"""--what-if: each trial is a run that the user can repeat, on the same work."""

import pytest


@pytest.mark.parametrize("options", [
    "hyper-systolic --machine ape100-q1",
    "cannon --machine ring-4 --size 50x20x30 --set interconnect.startup=9 --param overlap=no",
    "systolic --machine ring-4 --tune",
    "systolic --machine ring-4 --a A.txt --b A.txt",
    "nbody/systolic --machine apemille --nodes 4",
    "allreduce/ring --machine chordal-32 --set node.memory_cycles_per_word=0.000000003",
])
def test_the_options_of_each_trial_give_its_cycles(ringsim, options):
    ringsim.write("A.txt", "1.5 2\n3 4\n")
    line = f"run {options} --timing-only"
    report = ringsim.json(line, "--what-if")
    trials = report.pop("what_if")
    assert report == ringsim.json(line) and len(trials) >= 7
    assert [trial["cycles"] for trial in trials] == sorted(trial["cycles"] for trial in trials)
    for trial in trials:
        again = ringsim.json(line, *trial["options"])
        assert again["cycles"] == trial["cycles"], trial
        assert again["problem"]["sizes"] == report["problem"]["sizes"]


@pytest.mark.parametrize("options, wanted", [
    ("", "--set interconnect.overlap=true --param overlap=yes"),
    ("--set interconnect.overlap=true", "--param overlap=yes"),
])
def test_background_links_come_with_the_parameter_that_uses_them(ringsim, options, wanted):
    line = f"run systolic --machine ring-16 {options} --what-if"
    report = ringsim.json(line)
    [trial] = [trial for trial in report["what_if"] if trial["options"] == wanted.split()]
    assert trial["cycles"] < report["cycles"]
    [row] = [row for row in ringsim(line).stdout.splitlines() if row.endswith(wanted)]
    assert f"{trial['cycles']:,}" in row
    assert f" {100 * (1 - trial['cycles'] / report['cycles']):.1f} " in row


def test_a_trial_that_cannot_run_spoils_no_other(ringsim):
    ringsim.write("k.ring", 'format 2\nrequire registers < 200, "wants few"\nreg r\nmove r, 1\n')
    line = "run k.ring --machine ring-4 --what-if"
    assert "cannot run" in ringsim(line).stdout.splitlines()[-1]
    changed = [trial["options"][1].split("=")[0] for trial in ringsim.json(line)["what_if"]]
    assert "node.madd_cycles" in changed and "node.registers" not in changed


def test_it_does_not_fit_in_csv(ringsim):
    assert "does not fit in a row" in ringsim.error("run systolic --what-if --format csv")


def test_a_trial_names_its_true_values_and_an_option_that_defeats_it(ringsim):
    line = "run systolic --machine ring-4 --what-if --set interconnect.startup=1 --param overlap=no"
    changes = {trial["options"][1]: trial["change"] for trial in ringsim.json(line)["what_if"]}
    assert changes["node.memory_startup=1"] == "memory start-up 1, not 3"
    assert changes["interconnect.startup=0"] == "link start-up 0, not 1"
    assert "idle by overlap=no" in changes["interconnect.overlap=true"]


def test_background_links_are_not_called_useless_where_the_kernel_does_not_try_them(ringsim):
    assert "which the kernel does not use" in ringsim("run allreduce/ring --what-if").stdout
    assert "does not use" not in ringsim("run systolic --machine ring-4 --what-if").stdout


def test_a_loss_on_a_better_machine_is_explained(ringsim):
    ringsim.write("k.ring", "array X[2]\nreg a[2]\nstore X, 0\nload a, X\nadd a, a, a\nstore X, a")
    report = ringsim.json("run k.ring --machine ring-4 --what-if")
    assert (report["cycles"], report["what_if"][-1]["cycles"]) == (21, 22)
    assert "never pauses" in ringsim("run k.ring --machine ring-4 --what-if").stdout
    assert "never pauses" not in ringsim("run hyper-systolic --timing-only --what-if").stdout
