"""The manual: its links lead somewhere, its commands are complete, and it has every sample."""

import re
import unittest
from pathlib import Path

from harness import main

ROOT = Path(__file__).resolve().parents[2]
PAGES = {path: path.read_text() for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]}
FOR_DEVELOPERS = {"architecture.md", "development.md", "performance.md", "protocol.md", "limits.md"}
FOR_OWNERS = {path: text for path, text in PAGES.items() if path.name not in FOR_DEVELOPERS}
SAMPLES = sorted(ROOT.glob("etc/*.conf"))
# lcdmuxd lies in sbin, which Debian leaves out of an ordinary user's PATH.
NEEDS_ROOT = re.compile(r"(apt|modprobe|usermod|journalctl|lcdmuxd|raspi-config) "
                        r"|systemd-sysusers|systemctl (?!status)|make \w*install$")


def anchors(text):
    return {re.sub(r"[^\w -]", "", title).lower().replace(" ", "-")
            for title in re.findall(r"(?m)^#+ (.*)", text)}


def blocks(text):
    return re.findall(r"(?m)^    (\S.*)", re.sub(r"(?s)```.*?```", "", text))


class Manual(unittest.TestCase):
    def test_every_link_leads_to_a_file_and_a_heading(self):
        for page, text in PAGES.items():
            for name, anchor in re.findall(r"\]\(([^)#:]*)#?([^):]*)\)", text):
                target = (page.parent / name).resolve() if name else page
                self.assertTrue(target.exists(), f"{page.name}: {name}")
                if anchor:
                    self.assertIn(anchor, anchors(PAGES[target]), page.name)

    def test_a_command_that_needs_root_has_its_sudo(self):
        self.assertEqual([f"{page.name}: {command}" for page, text in FOR_OWNERS.items()
                          for line in blocks(text) + re.findall(r"`([^`\n]+)`", text)
                          for command in re.split(r" && | \| ", line)
                          if NEEDS_ROOT.match(command) and f"with `{command}`" not in text], [])

    def test_apt_is_updated_before_it_installs(self):
        for page, text in FOR_OWNERS.items():
            commands = [line for line in blocks(text) if re.match("sudo apt (?!purge)", line)]
            if commands:
                self.assertEqual(commands[0], "sudo apt update", page.name)

    def test_the_readme_installs_as_the_first_page_does(self):
        first = blocks(PAGES[ROOT / "docs/first-display.md"])
        self.assertEqual(blocks(PAGES[ROOT / "README.md"])[:6], first[2:8])

    def test_owners_read_one_word_for_one_thing(self):
        self.assertEqual([f"{page.name}: {word}" for page, text in FOR_OWNERS.items()
                          for word in re.findall(r"(?i)(?<!-)\b(?:panels?|glass|expanders?|"
                                                 r"(?:the|its) light|(?:unknown|any) key)\b",
                                                 text)], [])

    def test_every_sample_is_in_the_table_of_displays(self):
        named = {name for row in PAGES[ROOT / "docs/displays.md"].splitlines()
                 if row.count("|") == 5 for name in row.split("|")[3].strip().split(", ")}
        self.assertEqual({sample.stem for sample in SAMPLES} - named, {"simulated"})

    def test_a_samples_setup_section_has_only_settings_that_are_explained(self):
        known = set(re.findall(r"`(\w+)\*?`", PAGES[ROOT / "docs/development.md"]))
        self.assertEqual([f"{sample.name}: {name}" for sample in SAMPLES
                          for name in re.findall(r"(?m)^(Press|\w+)\w*=",
                                                 sample.read_text().split("[setup]")[1])
                          if name not in known], [])


if __name__ == "__main__":
    main()
