"""An office whose people all use one language, and which keeps the mails that a scenario names."""

from unittest.mock import patch

from robot.mail import handling
from robot.transport import delivery
from robot.wording.templates import Templates
from tests.support.office import MANAGED, Office

STRANGER = "stranger@example.org"


class Scene(Office):
    """Jobs and duties, such as the site and the digest, wait for `tick`."""

    def __init__(self, home, language):
        self.language, self.kept, self._fresh, self._templates = language, {}, [], {}
        site = '[site]\nurl = "https://example.org/ari"\n'
        super().__init__(home, settings=f'{MANAGED}language = "{language}"\n{site}')

    def play(self, scenario):
        """By name, each kept mail and the template that it came from."""
        render = Templates.render

        def noted(templates, name, language, values):
            rendered = render(templates, name, language, values)
            self._templates[rendered.text] = f"{name}.{language}.j2"
            return rendered

        try:
            with patch.object(Templates, "render", noted):
                scenario(self)
        finally:
            self.robot.close()
        return {name: (mail, self._templates[mail.text]) for name, mail in self.kept.items()}

    def either(self, italian, english):
        return italian if self.language == "it" else english

    def keep(self, name, to, kind=None):
        """The one mail that the last step sent to this address becomes the golden file `name`."""
        assert name not in self.kept, name
        self.kept[name] = self.mail_to(to, kind)
        return self.kept[name]

    def mail_to(self, to, kind=None):
        found = [mail for mail in self._fresh if mail.to == to and kind in (None, mail.kind)]
        assert len(found) == 1, f"{to} got {found} of {self._fresh}"
        return found[0]

    def obey(self, mail, italian, english=None):
        """Replies with words that the mail itself offers."""
        words = self.either(italian, english or italian)
        assert words in mail.words, f"{mail} does not offer {words!r}"
        return self.reply(mail, words)

    def deliver(self, message, **how):
        self.store(message, **how)
        handling.handle_next(self.robot)
        return self.new_mail()

    def run(self, *arguments, status=0):
        printed = super().run(*arguments, status=status)
        self.new_mail()
        return printed

    def new_mail(self):
        delivery.send_due(self.robot)
        self._fresh = super().new_mail()
        return self._fresh
