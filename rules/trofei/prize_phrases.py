"""§19: the ways in which people say what to do with a prize. All are for lower case without accents."""

import re


def _any(*alternatives: str) -> re.Pattern[str]:
    """Whole words only."""
    return re.compile(rf"\b(?:{'|'.join(alternatives)})(?!\w)")


_IT = r"(?:it|them|(?:the|my|our) (?:prizes?|plaques?|plates?|trophy|awards?))"
_IL_PREMIO = r"(?:(?:il|i|la|le|al|ai|alla|alle) (?:mio |miei |mia )?(?:premio|premi|targa|targhe|placca))"
_I_WILL = r"(?:i|we)(?:'ll| will| shall|'m| am|'re| are| can|'d like to| would like to| want to| plan to)?"
_I_PREFER = (
    r"(?:attend(?:o|iamo)|aspetto|preferi(?:sco|amo|rei)|gradirei|scelgo|chiedo|opto per|prefer|choose)"
)
_I_COME = r"(?:vengo|veniamo|verro'?|verremo)"
_NOT_I = r"(?<!\bi )(?<!\bwe )"
_END = r"(?=\s*$|\s+(?:grazie|thanks?|73|saluti|per favore|please)\b)"

PHRASES = {
    "a": _any(
        rf"(?:{_I_COME}|passo|passiamo|passero|passeremo)(?: \w+){{0,3}}? a (?:ritirar|prender)\w*",
        rf"{_I_COME}(?: io| noi| di persona| personalmente| al convegno| alla premiazione|{_END})",
        r"(?:lo|li|la|le) (?:ritiro|ritiriamo)",
        rf"(?<!al )(?<!il )(?<!del )(?:ritiro|ritiriamo) (?:io|noi|di persona|personalmente|{_IL_PREMIO})",
        r"ritirero|ritireremo",
        r"(?:preferisco|preferiamo|vorrei|intendo|posso) (?:venire a )?ritirar\w+",
        r"(?:saro'?|saremo) present[ei]|ci (?:saro|saremo)",
        rf"{_I_WILL} (?:personally )?(?:going to )?(?:collect|collecting|attend|attending|be there)",
        rf"{_I_WILL} (?:personally )?(?:going to )?pick(?:ing)? (?:{_IT} )?up",
        rf"{_I_WILL} (?:come|coming)(?: to (?:collect|pick|get|the)| in person| myself|{_END})",
        rf"^(?:will )?(?:collect(?: {_IT})?|pick (?:{_IT} )?up|ritiro)(?: in person| myself)?{_END}",
    ),
    "b": _any(
        r"delego|deleghiamo|deleghero|delegheremo",
        r"(?:vorrei|intendo|desidero|devo) delegare",
        r"(?:mio|nostro|come) delegato|mia delegata",
        rf"^(?:delega|delegat[oa]|delegate)|{_I_PREFER} (?:la |to )?deleg\w+",
        r"(?:lo|li|la|le) (?:ritira|ritirera)|(?:ritira|ritirera) per (?:me|noi)",
        r"(?:viene|verra|passa|passera)(?=(?: \w+){0,4}? a (?:ritirar|prender))",
        rf"{_I_WILL} (?:delegate|delegating)|(?:my|our) delegate",
        rf"{_NOT_I}will (?:collect|pick)(?: \w+){{0,3}}? (?:for (?:me|us)|on (?:my|our) behalf)",
        rf"(?<=\w ){_NOT_I}will (?:collect {_IT}|pick {_IT} up)",
    ),
    "c": _any(
        r"spedi(?:te|sci)(?:me|ce)?l[oaie]",
        r"(?:invia|manda)(?:te)?(?:me|ce)?l[oaie](?! (?:via|per) e?-?mail)",
        rf"(?:spedite|spedisci|inviate|mandate)(?:mi|ci)?(?: pure)?(?: {_IL_PREMIO}| \w+ sezione|{_END})",
        r"(?:potete|puoi|potreste|prego di|chiedo di) (?:spedir\w*|(?:inviar|mandar)(?:me|ce)?l[oaie])",
        r"(?:venga|vengano|sia|siano|fosse|fossero) (?:spedit|inviat)[oaie]|(?:lo|li) spedite",
        rf"{_I_PREFER} (?:la |the )?(?:spedizione|shipping|shipment)",
        rf"^(?:spedizione|spedire|shipping|ship){_END}",
        r"^(?:via|tramite|col|by)(?: the| il)?(?: qsl)? bureau",
        rf"(?:ship|send|post|mail) (?:me |us )?{_IT}|please ship|{_IT} (?:shipped|sent|posted)",
    ),
    "d": _any(
        rf"non (?:sono |siamo )?(?:piu )?interessat[oaie](?: {_IL_PREMIO})?{_END}",
        rf"non (?:mi |ci )?interessa(?:no)?(?: {_IL_PREMIO})?{_END}",
        rf"(?:rinuncio|rinunciamo)(?: {_IL_PREMIO})?{_END}",
        rf"non (?:voglio|vogliamo|desidero) {_IL_PREMIO}{_END}",
        rf"non (?:lo|li) (?:voglio|vogliamo){_END}",
        rf"not interested(?: in {_IT})?{_END}",
        rf"(?:don't|do not) want {_IT}{_END}",
        rf"(?:i|we) decline(?: {_IT})?{_END}",
    ),
}

BEFORE_A_LETTER = re.compile(
    r"\b(?:opzione|opz|option|lettera|letter|punto|(?:scelta|risposta)(?: e'?)?|(?:choice|answer)(?: is)?"
    r"|scelgo|scegliamo|preferisco|confermo|la|choose|chose|pick|prefer|take|go for|go with)[\s:=(\"'«]*$"
)
CLAUSE_END = re.compile(
    r"[,;]|\s[-–—]\s|\b(?:ma|pero|quindi|percio|pertanto|perche|ed?|but|so|because|and)\b(?!')"
)
NEGATION = _any("non|ne|senza|impossibile|niente", r"not|never|cannot|unable|without|neither|nor|\w+n't")
NOT_COMING = _any("non (?:posso|potro|riesco a) (?:venire|esserci)", "(?:can't|cannot) (?:come|attend)")
"""A negation that is spent: what follows is the choice."""
POLITE_IF = _any("se (?:e )?possibile|se potete", "if possible|if you can")
DOUBT_NEARBY = _any(
    "se|o|oppure|altrimenti|qualora|nel caso|salvo|scors[oa]|prossim[oa] (?:anno|volta)|anno prossimo",
    "if|or|unless|otherwise|whether|(?:last|next) (?:year|time)",
)
"""It unsettles a choice in the same sentence."""
DOUBT = _any(
    r"forse|magari|probabilmente|non so|non sono sicur\w|non ho (?:ancora )?deciso|(?:faccio|faro) sapere",
    "devo (?:ancora )?(?:decidere|vedere)|spero di|(?:credo|penso) che",
    "maybe|perhaps|probably|might|not sure|don't know|let you know|haven't decided",
)
AWAY = _any(
    "fuori (?:dall')?ufficio|assente dall'ufficio|risposta automatica|messaggio automatico|al mio rientro",
    "accesso limitato|(?:sono|saro) (?:assente|in ferie|fuori sede) (?:fino|dal)",
    "out of (?:the )?office|automatic reply|auto-?reply|limited access",
    "(?:on (?:holiday|vacation|leave)|away) (?:until|from)",
)
FAREWELL = _any("73s?|saluti|saluto|cordialmente|a presto", "regards|cheers|sincerely")
COURTESY = _any(
    "ciao|salve|buongiorno|buonasera|a tutti|grazie|mille|ok|si|va bene|per favore|per me|direi|allora|anzi",
    "hi|hello|thanks|thank you|tnx|please|yes|for me|actually",
)
_NOT_NAMES = """
    a al alla il lo la un una uno mio mia nostro altro altra amico amica socio persona qualcuno presidente
    segretario sezione ritiro premio per di del della con e che non no si io ok grazie ciao saluti buongiorno
    buonasera salve va bene delego delega delegato nome cognome nominativo opzione ancora dopo domani poi ti
    vi volentieri chi ari the my our an another friend someone somebody else person to for of on is it will be
    not yes thanks thank you hello hi regards name call delegate option later collect pick
"""
NOT_NAMES = frozenset(_NOT_NAMES.split())
