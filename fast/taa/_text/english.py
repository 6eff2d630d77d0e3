"""English stop words: function words only, since a content word may be someone's subject."""

_DETERMINERS = """
    a all an another any both each either enough every few least less many more most much neither
    no none other others own same several some such that the these this those
"""
_PRONOUNS = """
    anybody anyone anything everybody everyone everything he her hers herself him himself his i it
    its itself me my myself nobody nothing one ones our ours ourselves she somebody someone
    something their theirs them themselves they us we what whatever which whichever who whoever
    whom whose you your yours yourself yourselves
"""
_PREPOSITIONS = """
    about above across after against along amid among amongst around as at before behind below
    beneath beside besides between beyond by despite down during except for from in inside into of
    off on onto out outside over per since through throughout till to toward towards under until
    unto up upon via with within without
"""
_CONJUNCTIONS = """
    although and because but if nor or so than though unless whereas whether while whilst yet
"""
_AUXILIARIES = """
    am are be been being can cannot could did do does doing done had has have having is may might
    must ought shall should was were will would
"""
_ADVERBS = """
    again almost already also always else even ever further furthermore hence here how however
    indeed instead just moreover never nevertheless not now often once only otherwise perhaps
    quite rather still then there thereby therefore thus too very when whenever where whereby
    wherever why
"""
# The default rule leaves an "s" of every possessive.
_CONTRACTIONS = """
    's ain't aren't can't couldn't didn't doesn't don't hadn't hasn't haven't he'd he'll he's
    here's how's i'd i'll i'm i've isn't it'd it'll it's let's mightn't mustn't needn't shan't
    she'd she'll she's shouldn't that'll that's there'll there's they'd they'll they're they've
    wasn't we'd we'll we're we've weren't what's where's who'd who'll who's who've won't wouldn't
    you'd you'll you're you've could've might've must've should've would've
"""

ENGLISH = frozenset(
    (
        _DETERMINERS
        + _PRONOUNS
        + _PREPOSITIONS
        + _CONJUNCTIONS
        + _AUXILIARIES
        + _ADVERBS
        + _CONTRACTIONS
    ).split()
)
