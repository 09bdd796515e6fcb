"""Asks the winners what to do with their prizes, and records what they choose (§19).

Which places win is in rules/trofei/rankings/prizes.py, and who is asked in publication/winners.py.
The options are in rules/trofei/prize_options.py, and every sentence in mailtemplates/prizes/.
"""
