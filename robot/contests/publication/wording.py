"""The names of contests and rankings in one language, from mailtemplates/publication/names."""

from dataclasses import dataclass

from robot.contests.publication.edition import Summary
from robot.core.context import Robot
from rules.findings import Finding
from rules.trofei.book import Category
from rules.trofei.rankings.model import Kind, Ranking

CATALOGUE = "publication/names"


@dataclass(frozen=True)
class Wording:
    robot: Robot
    language: str

    def event(self, summary: Summary) -> str:
        return self._say("event", scope=summary.scope, name=summary.name)

    def category(self, category: Category) -> str:
        return self._say("category", category=category)

    def title(self, summary: Summary, ranking: Ranking) -> str:
        if ranking.kind is Kind.CATEGORY:
            return self.category(summary.categories[ranking.category])
        name = self._say("ranking", ranking=ranking)
        return name[0].upper() + name[1:]

    def _say(self, code: str, **values: object) -> str:
        return self.robot.templates.say(Finding(code, values=values), self.language, CATALOGUE)
