"""What a lecturer would say at each step. A note may name the fields of the Query, and k."""

TITLES = {
    "example-2": "Example 2: a text as a term-index matrix",
    "figure-1": "Figure 1: counting words and bigrams",
    "figure-2": "Figure 2: tf-idf",
    "figure-3": "Figure 3: selecting documents by the names in them",
}

TOKENIZE = "One row for each term, one column for each position, and a 1 where the term stands."
TERM_VECTOR = "Adding up a row counts its term. Transpose and Rename make the counts a row."
UNION = "Union multiplies rows in pairs, leaving a 1 where an n-gram starts. Rows of zeros go."

NOTES = {
    "example-2": {"1": TOKENIZE},
    "figure-1": {
        "1": TOKENIZE,
        "2": TERM_VECTOR,
        "3": "The shift puts each word under the one before it, so the product counts how often "
        "a column's word follows a row's.",
        "4": "The same cells in one row, keyed by their (row, column) pairs.",
        "5": "Only the keys change: the row becomes the document, and a column a pair of words.",
        "6": "Most pairs of words never occur. Filter keeps those that do.",
        "7": "Words and bigrams are different keys, so they can share a row.",
        "8": "One row for each document. A term that a document lacks reads 0.",
    },
    "figure-2": {
        "0": "The figure starts from the counts of each word in each document.",
        "1": "Forget how often a word occurs, and keep whether it does.",
        "2": "Each column's sum is its document frequency, df.",
        "3": "Rank the words from the rarest, ties by key, and keep ranks up to k = {k}.",
        "4": "idf = ln(documents / df), so a word in every document weighs nothing.",
        "5": "The counts of the same words.",
        "6": "Expand repeats the idf row for every document, and multiplies cell by cell.",
    },
    "figure-3": {
        "1": "The relational step: the documents whose dates are in range, or all if none is set.",
        "2": "M will collect the counts of words, and FV those of n-grams too.",
        "3.1": TOKENIZE,
        "3.2": TERM_VECTOR,
        "3.3": UNION,
        "3.4": UNION,
        "3.5": "The n-grams of every length up to that of the longest name, in one matrix.",
        "3.6": "Their counts, as one row.",
        "3.7": "FV gains this document's row.",
        "3.8": "M gains this document's row.",
        "4": "Look up the organizations. The product adds up the aliases of each.",
        "5": "Look up the persons in the same way.",
        "6": "The documents that name enough organizations: c₁ = {min_organizations}.",
        "7": "The documents that name enough persons: c₂ = {min_persons}.",
        "8": "Keep the documents that pass both tests, and the words that they use.",
        "9": "The words that occur often enough: θ₂ = {min_term_sum}.",
        "10": "The documents that are long enough: θ₁ = {min_document_sum}.",
        "11": "What is left goes to a topic model.",
    },
}
