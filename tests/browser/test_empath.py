from playwright.sync_api import expect

HAMSTER = """%%empath
entity Hamster label "<b>Ham</b> $1 or $2" {
    range [0:9] hunger = 6;
    event label "feed it" feed(int seeds) { hunger -= seeds; output("munch"); }
    state Begging, Full;
    transition Begging to Full if (hunger@min), Full to Begging if (hunger@max);
}"""


def test_a_pet_is_fed_runs_survives_a_reload_and_leaves_a_still_picture(open_in_lab, page):
    lab = open_in_lab([HAMSTER])
    lab.run_all()
    panel, still = page.locator(".empath-panel"), page.locator(".jp-RenderedImage img")

    def click(name):
        panel.get_by_role("button", name=name).click()

    expect(panel).to_contain_text("<b>Ham</b> $1 or $2 › Begging")
    expect(still).to_be_hidden()
    diagram = panel.locator("img").first
    first_diagram = diagram.get_attribute("src")
    panel.get_by_label("seeds").fill("6")
    click("feed it")
    expect(panel).to_contain_text('0 output "munch"')
    click("Tick")
    expect(panel).to_contain_text("› Full")
    expect(panel).to_contain_text("%%empath --ticks 1 --event 0:feed:6")
    expect(diagram).not_to_have_attribute("src", first_diagram)

    click("Run")
    expect(panel).not_to_contain_text("clock at 1")
    expect(panel.get_by_role("button", name="Pause")).to_be_visible()
    click("Pause")
    expect(panel.get_by_role("button", name="Run")).to_be_visible()

    lab.command("docmanager:save")
    lab.reload()
    click("Reset")
    expect(panel).to_contain_text("clock at 0")

    page.evaluate("async () => { await jupyterapp.shell.currentWidget.sessionContext.shutdown() }")
    lab.reload()
    expect(still).to_be_visible()
    expect(panel).to_have_count(0)
