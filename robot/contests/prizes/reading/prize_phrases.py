"""Lists the ways in which people say what to do with a prize, in lower case without accents."""

import re


def _any(*alternatives: str) -> re.Pattern[str]:
    """Makes a pattern that matches any of them, as whole words only."""
    return re.compile(rf"\b(?:{'|'.join(alternatives)})(?!\w)")


_IT = r"(?:it|them|(?:the|my|our) (?:prizes?|plaques?|plates?|trophy|awards?))"
_IL_PREMIO = r"(?:(?:il|i|la|le|al|ai|alla|alle) (?:mio |miei |mia )?(?:premio|premi|targa|targhe))"
_I_WILL = r"(?:i|we)(?:'ll| will| shall|'m| am|'re| are| can|'d like to| would like to| want to| plan to)?"
_I_PREFER = (
    r"(?:attend(?:o|iamo)|aspetto|preferi(?:sco|amo|rei)|gradirei|scelgo|chiedo|opto per|prefer|choose)"
)
_I_COME = r"(?:vengo|veniamo|verro'?|verremo)"
_NOT_I = r"(?<!\bi )(?<!\bwe )"
_CALL = r"(?:[a-z]{1,2}|\d[a-z]|[a-z]\d)\d[a-z]{1,4}"
_END = rf"(?=\s*$|\s+(?:grazie|thanks?|73|saluti|ciao|per favore|please|(?:de )?{_CALL}$)\b)"
_THERE = (
    r"(?: (?:sicuramente|senz'altro|volentieri|anch'io|io|di persona|personalmente|in person|myself))*"
    r"(?: (?:al|alla|at the|the) (?:convegno|premiazione|cerimonia|ritiro|ceremony|convention)"
    rf"| (?:per|a|to|and) (?:il ritiro|ritirar\w+|collect|pick)|{_END})"
)
"""Being present must be about the ceremony: "ci sarò al prossimo contest" is not."""
_NOT_BY_MAIL = r"(?! (?:via|per|by) e?-?mail)"
_MYSELF = r"(?:il sottoscritto|la sottoscritta)"
_NOT_MYSELF = rf"(?! {_MYSELF})"
_IN_MY_PLACE = r"(?:al (?:posto (?:mio|nostro)|(?:mio|nostro) posto)|in mia vece)"
_TO_THE_SECTION = (
    r"(?:(?:in|alla|presso la)(?: mia| nostra)? sezione|(?:via|tramite)(?: il)?(?: qsl)? bureau)"
)

KEEP = _any(f"tenete(?:ve)?l[oaie] pure|potete tener(?:ve)?l[oaie]|you (?:can|may) keep {_IT}")
"""It gives the prize up only if the answer says nothing else: it may also mean "until I come by"."""
PHRASES = {
    "a": _any(
        rf"(?:{_I_COME}|passo|passiamo|passero|passeremo)(?=(?: \w+){{0,4}}? a (?:ritirar|prender))",
        rf"{_I_COME}(?: io| noi| di persona| personalmente|{_THERE})",
        r"(?:lo|li|la|le) (?:ritiro|ritiriamo|prendo io|prendiamo noi)",
        r"^ritiro (?:a mano|personale|al convegno|alla premiazione)|l'ora di (?:venire a )?ritirar\w+",
        r"provved(?:o|ero) (?:io|personalmente|di persona) (?:al ritiro|a ritirar\w+)",
        r"partecip(?:ero|eremo) (?:al convegno|alla premiazione)",
        rf"(?<!al )(?<!il )(?<!del )(?:ritiro|ritiriamo) (?:io|noi|di persona|personalmente|{_IL_PREMIO})",
        r"ritirero|ritireremo",
        rf"(?:ritira|ritirera|viene|verra|passa|passera) {_MYSELF}",
        rf"ci (?:penso|pensiamo) (?:io|noi)(?= a ritirar)|(?:saro'?|saremo) (?:dei vostri|con voi){_THERE}",
        r"(?:preferisco|preferiamo|vorrei|intendo|posso) (?:venire a )?ritirar(?:e|l[oaie])",
        rf"(?:(?:saro'?|saremo) present[ei]|ci (?:saro'?|saremo)|confermo la (?:mia )?presenza){_THERE}",
        rf"{_I_WILL} (?:personally )?(?:going to )?(?:collect|collecting)",
        rf"{_I_WILL} (?:going to )?(?:attend|attending|be there){_THERE}",
        rf"{_I_WILL} (?:personally )?(?:going to )?pick(?:ing)? (?:{_IT} )?up",
        rf"{_I_WILL} (?:come|coming)(?: to (?:get|the ceremony|the convention)| in person| myself|{_THERE})",
        rf"^(?:will )?(?:collect(?: {_IT})?|pick (?:{_IT} )?up|ritiro)(?: in person| myself)?{_END}",
    ),
    "b": _any(
        r"delego|deleghiamo|deleghero|delegheremo",
        r"(?:vorrei|intendo|desidero|devo) delegare",
        r"(?:mio|nostro|come) delegato|mia delegata|(?:delegato|delegata|delegate) (?:e'?|sara|is)",
        r"(?:delega|incarico|autorizzo|mando)(?= .{0,40}\b(?:a|al|del) ritir)",
        rf"(?:ritira|ritirera){_NOT_MYSELF}(?=(?: {_IL_PREMIO})?(?: \w+){{0,3}}? {_CALL}\b)",
        rf"(?:viene|verra)(?=(?: \w+){{1,4}}? {_IN_MY_PLACE})|{_IN_MY_PLACE} (?:viene|verra'?|ci sara'?)",
        r"(?:ci (?:pensa|pensera)|provvede(?:ra)?)(?=(?: \w+){0,4}? (?:a ritirar|al ritiro))",
        rf"(?:(?:consegna|da)(?:te|r)l[oaie](?: pure)?|give {_IT})(?= (?:a|to) {_CALL}\b)",
        rf"(?:faccio|faro'?|facciamo|faremo) ritirare(?: {_IL_PREMIO})? d?a(?:l|lla)?",
        rf"^(?:delega|delegat[oa]|delegate)|{_I_PREFER} (?:la |to )?deleg\w+",
        rf"(?:lo|li|la|le) (?:ritira|ritirera){_NOT_MYSELF}|(?:ritira|ritirera) per (?:me|noi)",
        rf"(?<!chi )(?:viene|verra|passa|passera){_NOT_MYSELF}(?=(?: \w+){{0,4}}? a (?:ritirar|prender))",
        rf"{_I_WILL} (?:delegate|delegating)|(?:my|our) delegate",
        rf"{_NOT_I}will (?:collect|pick)(?: \w+){{0,3}}? (?:for (?:me|us)|on (?:my|our) behalf)",
        rf"(?<=\w ){_NOT_I}will (?:collect {_IT}|pick {_IT} up)",
    ),
    "c": _any(
        r"spedi(?:te|sci)(?:me|ce)?l[oaie]",
        rf"(?:invia|manda)(?:te)?(?:me|ce)?l[oaie]{_NOT_BY_MAIL}",
        rf"(?:spedite|spedisci|inviate|mandate)(?:mi|ci)?(?: pure)?"
        rf"(?: {_IL_PREMIO}| la placca| \w+ sezione|{_END})",
        r"(?:potete|puoi|potreste|(?:prego|chiedo)(?: \w+mente)? di) "
        rf"(?:spedir\w*|(?:inviar|mandar)(?:me|ce)?l[oaie]){_NOT_BY_MAIL}",
        r"(?:vorrei|preferi\w+|gradirei|desidero) ricever\w+(?: \w+){0,2}? "
        rf"(?:per posta|{_TO_THE_SECTION})",
        r"(?:venga|vengano|sia|siano|fosse|fossero) (?:spedit|inviat)[oaie]|(?:lo|li) spedite",
        rf"(?:{_I_PREFER}|va bene)(?: \w+mente)? (?:la |the )?(?:spedizione|shipping|shipment)",
        rf"(?:{_I_PREFER}|va bene) (?:l'invio|la placca)(?= della placca| del premio| {_TO_THE_SECTION})",
        rf"^(?:spedizione|(?:da )?spedire|shipping|ship)(?: (?:in|alla|alla mia) sezione|{_END})",
        r"^(?:via|tramite|col|by)(?: the| il)?(?: qsl)? bureau",
        rf"{_NOT_I}(?<!i will )(?<!we will )(?<!'ll )(?:ship|send|post|mail) (?:me |us )?{_IT}{_NOT_BY_MAIL}",
        rf"please ship|{_IT} (?:shipped|sent|posted)",
    ),
    "d": _any(
        rf"non (?:sono |siamo )?(?:piu )?interessat[oaie](?:(?: a ricevere)? {_IL_PREMIO})?{_END}",
        rf"non (?:mi |ci |m')?interessa(?:no)?(?: {_IL_PREMIO})?{_END}",
        rf"(?:{_IL_PREMIO} non (?:mi|ci) serv(?:e|ono)|non (?:mi|ci) serv(?:e|ono) {_IL_PREMIO}){_END}",
        rf"(?:rinuncio|rinunciamo)(?: volentieri)?(?: {_IL_PREMIO})?{_END}",
        rf"non (?:voglio|vogliamo|desidero) {_IL_PREMIO}{_END}",
        rf"non (?:lo|li) (?:voglio|vogliamo){_END}",
        KEEP.pattern + _END,
        rf"not interested(?: in {_IT})?{_END}",
        rf"(?:don't|do not) (?:want|need) {_IT}{_END}",
        rf"(?:i|we) decline(?: {_IT})?{_END}",
    ),
}

_ANY_ANSWER = (
    "(?:ho|abbiamo) cambiato idea|ci ho ripensato|con la presente|del premio",
    rf"{_IL_PREMIO}|{_IT}|{_CALL}|[abcd]|opzione|option|scelta|risposta|lo stesso|comunque|pure|anche|io|noi",
    "(?:comunico|comunichiamo|confermo|confermiamo|informo|ho il piacere di comunicar[evti]+)(?: che)?",
    "vi|ti|lo|li|prego|chiedo|di|de|per|con|il|la|personalmente|come (?:sempre|al solito|ogni anno)",
    "purtroppo|sinceramente|cortesemente|gentilmente|certo|certamente|sicuramente|senz'altro|molto|volentieri",
    "piacere|quest'anno|stavolta|i|we|am|are|i'm|we're|i'd|would|like|could you|sorry|pls|kindly|just|really",
)
HARMLESS = {
    "a": _any(
        *_ANY_ANSWER,
        r"(?:ritirar|prender)(?:e|l[oaie]|mel[oaie])|ritiro|persona|stesso|ad|al|alla|del|in",
        r"convegno|premiazione|cerimonia|\d+ \w+|20\d\d|mia moglie|mio marito|famiglia|non vedo|placca",
        "collect|pick|up|myself|person|gladly|at|to|the|ceremony|convention|meeting",
    ),
    "c": _any(
        *_ANY_ANSWER,
        r"(?:sezione|sez|section|club)\b.*|tramite|via|col|mezzo|qsl|bureau|posta|casa|in|alla|presso|mia|nostra",
        "della|placca|vorrei|gradirei|preferisco|preferirei|che|mi|ci",
        "have|by|through|to|the|my|our|me|post|mail|home|address",
    ),
    "d": _any(*_ANY_ANSWER),
}
"""All that may stand beside a phrase in its clause. Any other word may turn it: "lo ritiro in sezione",
"no need to ship it", "il convegno non mi interessa". Beside b stands a name, which can be anything."""

ARTICLE = r"(?:il|lo|la|i|gli|le|un|uno|una|mio|mia|nostro|nostra|the|an|my|our)"
BEFORE_A_PERSON = _any(
    ARTICLE,
    "l|a|ad|al|alla|del|per|me|noi|conto|posto|pure|sicuramente|direttamente|quindi|allora|caro|altr[oa]",
    "volentieri|come|sempre|in|vece|carissimo",
    r"ritir\w+|prender\w+|premi[oa]?|targa|premiazione|convegno|cerimonia|grazie|ciao|favore",
    "to|for|us|on|behalf|at|ceremony|it|please|thanks|good|another|e|sara|is|will|be",
)
PERSON = _any(
    "amic[oa]|collega|soci[oa]|consocio|presidente|vice|vicepresidente|segretari[oa]|consigliere|operatore|om",
    "moglie|marito|compagn[oa]|figli[oa]|fratello|sorella|padre|madre|papa|mamma|nipote|cugin[oa]|cognat[oa]",
    "zi[oa]|genero|suocer[oa]|x?yl|familiare|parente|persona|qualcuno|delegat[oa]|sig|signora?|dott|ing|lui|lei",
    "friend|colleague|member|president|secretary|wife|husband|son|daughter|brother|sister|father|mother",
    "somebody|someone|person|delegate|mrs?|he|she",
)
NO_DELEGATION = _any(
    "corrier[ei]|postin[oa]|poste|spedizioniere|fattorino|bureau|dhl|ups|gls|sda|brt|tnt|fedex|amazon",
    "couriers?|postman|mailman|carrier",
    "in (?:sezione|sede|fiera|posta)|presso la (?:mia )?sezione|a casa|alla fiera|at (?:my )?home",
    "scelta|decisione|decidere|scegliere|choice|decision",
)
"""A carrier, a place other than the ceremony, or something else that is delegated."""
NOBODY = _any("sezione|ari|bartolini|posta|sottoscritt[oa]|voi|te|tutto|section|club|post|who|whoever|you")
"""No delegate, if it comes first: "il presidente della sezione" and "Mario Bartolini" are people."""

BEFORE_A_LETTER = re.compile(
    r"\b(?:opzione|opz|option|lettera|letter|punto|(?:scelta|risposta)(?: e'?)?|(?:choice|answer)(?: is)?"
    r"|scelgo|scegliamo|preferisco|confermo|cambio in|la"
    r"|choose|chose|pick|prefer|take|go for|go with)[\s:=(\"'«]*$"
)
AFTER_A_LETTER = _any(
    "grazie|mille|per favore|per me|va bene|va benissimo", "thanks|thank you|tnx|please|for me|is fine"
)
CHOOSING = _any(
    "scelgo|scegliamo|(?:ho|abbiamo) (?:scelto|optato)|(?:vorrei|intendo|desidero) scegliere",
    "opto|optiamo|preferi(?:sco|amo|rei)",
    r"confermo|va bene|(?:scelta|risposta) e|choose|chose|chosen|pick|prefer|take|like|go (?:for|with)",
    "(?:choice|answer) is",
)
"""Without one of these, a sentence may only be talking about an option."""
LEAD_IN = _any(
    "opzione|opz|option|lettera|letter|punto|scelta|risposta|choice|answer|premio|prize|per|for|il|la|l|the",
    "mia|nostra|my|our|io|noi|cambio|cambiato|idea|ci|ho|ripensato|vorrei|nuova|new",
    "vada|vi|ti|comunico|rispondo|con|in|prendo|segnate(?:mi)?|meglio|modifico",
    "chiedo|gradirei|desidero|voglio",
    "i|we|want|select|opt|change|to",
    _CALL,
)
"""What may stand before a letter that is a choice, where no verb says so."""
IS = re.compile(r"\)? (?:per me )?e'? (?!grazie|vi |ti |salut|a presto|la (?:mia|nostra) scelta)")
"""Without its accent "è" looks like "e": "la c è lenta" and "c e un errore" choose nothing."""
TAKEN_BACK = re.compile(r"\b(?:ma|pero|but)\b[^,;]{0,20}?(?:\b(?:non|not|cannot|unable|impossibile)|n't)\b")
CLAUSE_END = re.compile(
    r"[,;]|\s[-–—]\s|\b(?:ma|pero|quindi|percio|pertanto|perche|ed?|but|so|because"
    r"|and(?! collect| pick))\b(?!')"
)
NEGATION = _any(
    "non|nn|ne|senza|impossibile|niente|nessuno",
    r"not|never|cannot|unable|without|neither|nor|nobody|no one|\w+n't",
)
NOT_COMING = _any(
    "non (?:posso|potro|potendo|riesco a) (?:venire|esserci|essere presente|partecipare)",
    "non vedo(?= l'ora| $)",
    "(?:can't|cannot) (?:come|attend)",
)
"""A negation that is spent: what follows is the choice."""
POLITE_IF = _any("se (?:e )?possibile|se potete", "if possible|if you can")
POLITE_QUESTION = re.compile(
    r"(?:(?:ciao|salve|buongiorno|buonasera|per favore|cortesemente),? )*"
    r"(?:mi |me lo )?(?:potete|potreste|puoi) "
    rf"(?:\w+mente )?(?:spedir|inviar|mandar)\w+ {_TO_THE_SECTION}(?:(?: ari)? di \w+)?(?:,? per favore)?\?"
)
"""It asks for just what option c offers."""
DOUBT_NEARBY = _any(
    "se|o|oppure|altrimenti|qualora|nel caso|salvo|scors[oa]|prossim[oa] (?:anno|volta)|anno prossimo",
    "if|or|unless|otherwise|whether|(?:last|next) (?:year|time)",
    r"diploma|attestato|certificate|pdf|rapporto|report|regolamento|programma|annull\w+|revoc\w+|cancel\w*",
)
"""It unsettles a choice in the same sentence."""
DOUBT = _any(
    r"forse|magari|probabilmente|non so|non sono sicur\w|non ho (?:ancora )?deciso",
    "(?:faccio|faro) sapere(?! (?:poi )?(?:il nome|il nominativo|chi)\\b)",
    "devo (?:ancora )?(?:decidere|vedere)|spero di|(?:credo|penso) che",
    "ci (?:penso(?! io)|devo pensare)|non e vero",
    "think about it",
    "maybe|perhaps|probably|might|not sure|don't know|let you know(?! who| the name)|haven't decided",
)
AWAY = _any(
    "fuori (?:dall')?ufficio|assente dall'ufficio|risposta automatica|messaggio automatico|al mio rientro",
    "accesso limitato|(?:sono|saro) (?:assente|in ferie|fuori sede) (?:fino|dal)",
    r"per (?:le )?urgenze|in mia assenza|(?:in ferie|assente)\b.{0,40}\brientr\w+",
    "in my absence|for urgent|(?:when i|upon my|on my) return",
    "out of (?:the )?office|automatic reply|auto-?reply|limited access",
    "(?:on (?:holiday|vacation|leave)|away) (?:until|from)",
)
PRIZE = _any("premio|premi|premiazione|targa|targhe|placca|scelgo|scelta", "prizes?|plaques?|trophy|choice")
FAREWELL = _any("73s?|saluti|saluto|cordialmente|a presto", "regards|cheers|sincerely")
SALUTATION = re.compile(
    r" ?(?:ciao|car[oia]|gentile|egregio|salve|buongiorno|buonasera|dear|hi|hello)(?: \w+){1,3}(?:[,!]|$)"
)
"""Whoever it names is being written to."""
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
    buon buona tanti auguri ricevuto perfetto ritira sig dott ing mr mrs signor signora
    oggi lunedi martedi mercoledi giovedi venerdi sabato domenica
"""
NOT_NAMES = frozenset(_NOT_NAMES.split())
