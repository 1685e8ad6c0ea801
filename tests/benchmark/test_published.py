"""Other people's solutions, as an oracle for the readers and the checker."""

import re

import numpy as np
import pytest
import vrplib

import routewright as rw

# Folder, number of solutions, rounding, and the stated cost over ours.
SETS = [
    ("solomon", 56, "dimacs", 1),
    ("homberger-1000", 30, "dimacs", 1),
    ("ortec", 16, "exact", 1),
    ("cvrp", 8, "round", 1),
    ("rich/sdvrptw", 4, "thousandths", 1000),
    ("rich/mdvrptw", 3, "thousandths", 1000),
    ("rich/hfvrp", 4, "exact", 0.01),
    ("rich/pcvrptw", 2, "dimacs", 10),
    ("rich/mtvrptwr", 8, "dimacs", 10),
    ("rich/vrpb", 4, "round", 1),
    ("arnold", 4, "round", 1),
]


@pytest.mark.parametrize(("folder", "count", "rounding", "scale"), SETS)
@pytest.mark.slow
def test_every_published_solution_has_its_stated_cost(data, folder, count, rounding, scale):
    solutions = sorted((data / folder).glob("*.sol"))
    assert len(solutions) == count
    for solution in solutions:
        [file] = set(solution.parent.glob(f"{solution.stem}.*")) - {solution}
        instance = rw.read(file, rounding=rounding, vehicles=999 if folder == "ortec" else None)
        plan = rw.read_plan(solution, instance)
        stated = float(re.search(r"Cost:?\s+([\d.]+)", solution.read_text())[1])
        assert plan.faults == (), solution
        assert all(instance.customers[row].prize for row in plan.unserved), solution
        assert plan.cost * scale == pytest.approx(stated, abs=0.011), solution


@pytest.mark.parametrize(
    ("name", "routes", "distance"), [("li-lim-100", 402, 58_060), ("li-lim-1000", 659, 512_734)]
)
def test_the_best_known_plans_with_pairs_have_their_published_totals(data, name, routes, distance):
    files = (data / name).glob("*.txt")
    plans = [rw.read_plan(file.with_suffix(".sol"), rw.read(file)) for file in files]
    assert {(plan.faults, len(plan.unserved)) for plan in plans} == {((), 0)}
    assert sum(len(plan.routes) for plan in plans) == routes
    assert round(sum(plan.distance for plan in plans)) == distance


def test_our_reader_agrees_with_the_vrplib_package(data):
    file = next((data / "ortec").glob("*.txt"))
    ours, theirs = rw.read(file), vrplib.read_instance(file)
    assert np.array_equal(ours.distances, theirs["edge_weight"])
    assert [list(place.window) for place in ours.places] == theirs["time_window"].tolist()
    assert [c.service for c in ours.customers.values()] == theirs["service_time"][1:].tolist()


def test_the_vrplib_package_reads_our_solutions(tmp_path):
    plan = rw.solve(rw.generate(30), "INSERT(3)")
    plan.write(tmp_path / "plan.sol")
    theirs = vrplib.read_solution(tmp_path / "plan.sol")
    assert (theirs["routes"], theirs["cost"]) == (plan.routes, pytest.approx(plan.cost))


def test_the_default_solves_clustered_instances_to_optimality(data):
    plan = rw.solve(rw.read(data / "solomon/C104.txt", rounding="dimacs"), work=200_000_000)
    assert plan.distance == pytest.approx(822.9)


def test_an_insertion_is_what_the_paper_counts(data):
    r1 = [rw.read(file, rounding="dimacs") for file in (data / "solomon").glob("R1*.txt")]
    assert 700 < np.mean([rw.solve(instance, "INSERT(0)").insertions for instance in r1]) < 1300


def test_the_25_customer_cut_has_its_known_optimum(data):
    instance = rw.read(data / "solomon/R101.txt", rounding="dimacs", first=25)
    assert rw.solve(instance, work=20_000_000).distance == pytest.approx(617.1)
