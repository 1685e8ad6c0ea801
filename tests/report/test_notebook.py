"""What a notebook shows of a plan and a term."""

import routewright as rw


def test_a_notebook_shows_names_as_text():
    day = rw.Instance([rw.Depot("Yard", 0, 0), rw.Customer("<b>Mill", 3, 4)], [rw.Vehicle("<i>")])
    page = rw.solve(day, work=1000)._repr_html_()
    assert "<svg" in page or "&lt;svg" in page
    assert "Mill" in page
    assert not any(tag in page for tag in ("<b>Mill", "<i>"))
    assert "LNS" in rw.Term.parse("DO(INSERT(3),LNS(10,4,INSERT(0)))")._repr_html_()
