"""Random programs for the optimiser."""

import random

import polars as pl

import taa
from plan_support import Value, described, do, positive


class ArrayProgram:
    """A random expression of a wanted shape, weighted towards what the rules match."""

    def __init__(self, seed):
        self.random, self.made = random.Random(seed), []
        self.semiring = self.random.choice([taa.NATURAL, taa.INTEGER, taa.REAL, taa.MIN_PLUS])

    def result(self):
        rows, columns = self.keys(), self.keys()
        a = self.array(rows, columns, 3)
        ending = self.random.choice(["as it is", "sum", "ranks", "known rows"])
        if ending == "sum":
            return do("sum", a, over=self.random.choice(["rows", "columns", "both"]))
        if ending == "ranks":
            ranks = do("sort", a, over=self.random.choice(["rows", "columns"]))
            ranks = do("transpose", ranks) if self.random.random() < 0.3 else ranks
            tests = [lambda r: r > 2, lambda r: r <= 1, lambda r: r != 2, lambda r: r > 9]
            return do("filter", ranks, self.random.choice(tests))
        if ending == "known rows":
            totals = do("sum", do("reindex", a, rows=rows), over="columns")
            return do("filter", totals, lambda x: x != 1).rows & self.keys()
        return a

    def keys(self):
        return self.random.sample(range(1, 6), self.random.randint(1, 4))

    def given(self, keys):
        """The keys in some order, sometimes with metadata."""
        keys = self.random.sample(keys, len(keys))
        if taa.UNIT in keys or self.random.random() < 0.6:
            return keys
        keys = described(keys, self.random.choice("pqr"))
        return Value(list(keys), keys, keys)

    def array(self, rows, columns, depth):
        for a in self.made:
            fits = set(a.eager.rows) == set(rows) and set(a.eager.columns) == set(columns)
            if fits and self.random.random() < 0.3:
                return a
        ways = [self.extract] * 4 + [self.matmul] * 2
        ways += [self.elementwise, self.expand, self.apply, self.rename, self.transpose]
        way = self.random.choice(ways) if depth > 0 else self.literal
        self.made.append(way(rows, columns, depth - 1))
        return self.made[-1]

    def literal(self, rows, columns, depth):
        values = [1, 1, 2, 3] + [-1, -2] * (self.semiring is not taa.NATURAL)
        places = [(row, column) for row in rows for column in columns]
        cells = {at: self.random.choice(values) for at in places if self.random.random() < 0.6}
        keys = {"rows": self.given(rows), "columns": self.given(columns)}
        a = do("array", cells, **keys, semiring=self.semiring)
        return Value(a.reference, a.eager, a.eager.lazy())

    def extract(self, rows, columns, depth):
        axes = self.random.choice([["rows"], ["columns"], ["rows", "columns"]])
        keys = {"rows": rows, "columns": columns}
        more = keys | {axis: list({*keys[axis], *self.keys()}) for axis in axes}
        ways = [self.array] * 4 + [self.reindex, self.sort, self.left_shift, self.sum]
        a = self.random.choice(ways)(more["rows"], more["columns"], depth + 1)
        chosen = {axis: self.given(keys[axis]) for axis in axes}
        return do("extract", a, **chosen)

    def reindex(self, rows, columns, depth):
        if self.random.random() < 0.5:
            return do("reindex", self.array(self.keys(), columns, depth - 1), rows=self.given(rows))
        return do("reindex", self.array(rows, self.keys(), depth - 1), columns=self.given(columns))

    def sort(self, rows, columns, depth):
        over = self.random.choice(["rows", "columns"])
        ranks = do("sort", self.array(rows, columns, depth - 1), over=over)
        ranks = do("extract", ranks, rows=self.given(rows), columns=self.given(columns))
        return do("apply", ranks, lambda rank: rank, semiring=self.semiring)

    def left_shift(self, rows, columns, depth):
        shifted = do("left_shift", self.array(rows, [1, 2, 3, 4, 5], depth - 1))
        return do("extract", shifted, rows=self.given(rows), columns=self.given(columns))

    def sum(self, rows, columns, depth):
        """The product of a column of sums and a row of sums."""
        down = do("sum", self.array([1, 2, 3, 4, 5], self.keys(), depth - 1), over="columns")
        across = do("sum", self.array(self.keys(), [1, 2, 3, 4, 5], depth - 1), over="rows")
        down = do("extract", down, rows=self.given(rows))
        return do("matmul", down, do("extract", across, columns=self.given(columns)))

    def matmul(self, rows, columns, depth):
        inner = self.keys()
        return do("matmul", self.array(rows, inner, depth), self.array(inner, columns, depth))

    def elementwise(self, rows, columns, depth):
        operands = self.array(rows, columns, depth), self.array(rows, columns, depth)
        return do(self.random.choice(["add", "hadamard"]), *operands)

    def expand(self, rows, columns, depth):
        operands = self.array([1], columns, depth), self.array(rows, columns, depth)
        return do("expand", self.random.choice([taa.add, taa.hadamard]), *operands)

    def apply(self, rows, columns, depth):
        a = self.array(rows, columns, depth)
        for _ in range(self.random.randint(1, 3)):
            functions = [positive, lambda x: x + 1, lambda x: 2 * x, lambda x: x == 1]
            a = do("apply", a, self.random.choice(functions))
        return a

    def rename(self, rows, columns, depth):
        a = self.array(rows, columns, depth)
        there = self.random.choice([str, {key: str(key) for key in range(7)}])
        back = self.random.choice([int, {str(key): key for key in range(7)}])
        a = do("rename", a, rows=there, columns=self.random.choice([None, lambda key: key]))
        return do("rename", a, rows=back)

    def transpose(self, rows, columns, depth):
        return do("transpose", self.array(columns, rows, depth))


def where(corpus, condition):
    return corpus._each(lambda documents: documents.where(condition))


def term_index(corpus):
    def for_backend(ops):
        if ops is taa:
            return taa.term_index
        return lambda c: ops.merge(ops.zeros([], []), *(ops.tokenize(d, c.text(d)) for d in c.ids))

    return do(for_backend, corpus)


class TextProgram:
    """A random spelling of the figures, or of something that only looks like them."""

    NAMES = ("b", "zz", ("a", "b"), ("b", "b"), ("b", "a"), (("a", "b"), "c"), ("c", ("a", "b")), 7)

    def __init__(self, seed, corpus):
        self.random, self.whole = random.Random(seed), corpus
        self.corpus = self.selection(corpus) if self.chance(0.4) else corpus
        self.n = term_index(self.corpus)

    def chance(self, probability):
        return self.random.random() < probability

    def selection(self, corpus):
        conditions = ["year >= 2003", "party = 'y'", "year > 2010", "text LIKE '%b%'"]
        conditions += [pl.col("year") < 2005, pl.col("year") >= pl.col("year").mean()]
        return where(corpus, self.random.choice(conditions))

    def documents(self):
        """Some of the corpus's ids."""
        if self.chance(0.3):
            ids = list(self.corpus.eager.ids)
            return self.random.sample(ids, len(ids) // 2)
        some = self.selection(self.corpus).ids
        if self.chance(0.5):
            return some
        totals = do("sum", self.counts(), over="columns")
        rows = do("filter", totals, self.random.choice([positive, lambda x: x < 3])).rows
        return some & rows if self.chance(0.5) else rows & some

    def chain(self, length, start=0):
        if length == 1:
            start += self.chance(0.05)
            return do("left_shift", self.n, start) if start else self.n
        cut = self.random.randint(1, length - 1)
        united = do("union", self.chain(cut, start), self.chain(length - cut, start + cut))
        if self.chance(0.2):
            return do("extract", united, rows=do("filter", united, positive).rows)
        return united

    def totals(self):
        longest = 2 if self.corpus.reference else 3  # the reference's Union is slow
        lengths = self.random.sample(range(1, longest + 1), self.random.randint(1, longest))
        chains = [self.chain(length) for length in lengths]
        if len(chains) > 1 and self.chance(0.6):
            chains = [do("merge", *chains)]
        parts = [
            do("transpose", do("sum", chain, over="columns"))
            if self.chance(0.7)
            else do("sum", do("transpose", chain), over="rows")
            for chain in chains
        ]
        totals = parts[0] if len(parts) == 1 else do("merge", *parts)
        if self.chance(0.3):
            return totals
        tests = [positive, positive, lambda x: x > 1, lambda x: x != 1]
        filtered = do("filter", totals, self.random.choice(tests))
        return filtered if filtered.eager.shape[0] else totals

    def counts(self):
        """An array with a row for each document."""
        way = self.random.choice(["chain", "names", "names", "matrix", "count_names"])
        if way == "matrix":
            lengths = self.random.choice([(1, 1), (1, 2)])
            return do("document_term_matrix", self.corpus, ngram_range=lengths)
        if way == "count_names":
            return do("count_names", self.corpus, ["a b", "b", "e"])
        keys = {"rows": self.corpus.ids}
        if way == "names":
            keys["columns"] = self.random.sample(self.NAMES, 6)
        at_once = {axis: keys.pop(axis) for axis in list(keys) if self.chance(0.6)}
        counts = do("unflatten", self.totals(), **at_once)
        return do("reindex", counts, **keys) if keys else counts

    def result(self):
        if self.chance(0.1):
            return self.totals() if self.chance(0.6) else do("unflatten", self.totals())
        m = self.counts()
        if self.chance(0.6):
            m = do(self.random.choice(["extract", "reindex"]), m, rows=self.documents())
        for _ in range(self.random.randint(0, 2)):
            m = self.step(m)
        return m

    def step(self, m):
        test = self.random.choice([positive, positive, lambda x: x < 2])
        steps = [
            lambda: do("extract", m, columns=do("filter", m, test).columns),
            lambda: do("extract", m, rows=do("filter", m, test).rows),
            lambda: do("extract", m, columns=list(m.eager.columns)[::-2]),
            lambda: do("reindex", m, columns=["b", "e", "zz"]),
            lambda: do("reindex", m, rows=["d5", "d0", "d7", "nowhere"]),
            lambda: do("sum", m, over=self.random.choice(["rows", "columns", "both"])),
            lambda: do("sum", do("apply", m, test), over="rows"),
            lambda: do("add", m, do("apply", m, test)),
            lambda: do("top_terms", m, 2),
            lambda: do(self.random.choice(["idf", "tfidf"]), m),
            lambda: do("prune", m, min_term_sum=self.random.choice([0, 2])),
            lambda: do("matmul", m, do("ones", m.columns, ["all"], semiring=m.eager.semiring)),
        ]
        return self.random.choice(steps)() if m.eager.semiring is taa.NATURAL else m


def library(seed=0, size=14):
    """A table whose floats round differently in another order, with gaps and uneven words."""
    dice = random.Random(seed)
    words = [*"aaaabbbccdefg", "the"]
    return pl.DataFrame(
        {
            "id": dice.sample(range(100), size),
            "year": [dice.choice([2001, 2002, 2003, 2004, None]) for _ in range(size)],
            "party": [dice.choice(["z", "y", "x", None]) for _ in range(size)],
            "text": [" ".join(dice.choices(words, k=dice.randint(1, 9))) for _ in range(size)],
        }
    )


def unchanged(x):
    return x


class AnalysisProgram:
    """A random chain of analyses and operators on a corpus. Each of its steps can stream."""

    def __init__(self, seed):
        self.seed = seed

    def __call__(self, corpus):
        """The same seed makes the same calls, on a corpus or on a plan of one."""
        self.random = random.Random(self.seed)
        one_of = self.random.choice
        if self.random.random() < 0.3:
            corpus = corpus.where(one_of(["year > 2001", "party = 'x'", "year > 2010"]))
        if self.seed % 8 == 0:
            corpus = corpus.matching("a <-> !b | c & !g")
        if self.random.random() < 0.15:
            return self.of_text(corpus)
        m = one_of(
            [
                lambda: taa.document_term_matrix(corpus, stop_words=one_of([None, ["a"]])),
                lambda: taa.document_term_matrix(corpus, ngram_range=(1, 2)),
                lambda: taa.count_names(corpus, ["c", "zz", "a", "b a", "b"]),
                lambda: taa.count_names(corpus, ["t*", "? a", "b"], wildcards=True),
            ]
        )()
        for _ in range(self.random.randint(1, 3)):
            m = self.by_document(m)
        return self.summary(m)

    def of_text(self, corpus):
        one_of = self.random.choice
        options = {"stop_words": one_of([None, ["the"], ["a b"]]), "min_count": one_of([0, 1, 3])}
        analyses = [
            lambda: taa.concordance(corpus, one_of(["a b", "g", "zz", ["c", "the"]]), width=4),
            lambda: taa.cooccurrence(corpus, window=one_of([1, 3]), **options),
            lambda: taa.ppmi(taa.cooccurrence(corpus, window=2, **options)),
            lambda: taa.collocations(corpus, **options),
            lambda: taa.score(corpus, taa.array({("a", 1): 1, ("t*", 1): 2}), negators=["b"]),
        ]
        return one_of(analyses)()

    def by_document(self, m):
        """An array that still has a row for each of some documents."""
        one_of = self.random.choice
        least = {"min_document_sum": one_of([0, 1, 4]), "min_term_sum": one_of([0, 1, 5, 99])}
        steps = [
            lambda: taa.tfidf(m),
            lambda: taa.bm25(m, b=one_of([0.75, 0.3])),
            lambda: taa.ppmi(m, smoothing=0.75),
            lambda: taa.normalize(m, over=one_of(["rows", "columns"]), norm=one_of(["l1", "l2"])),
            lambda: taa.prune(m, **least),
            lambda: taa.prune(m, **least, until_stable=True),
            lambda: taa.prune(m, **least, min_df=one_of([0, 2, 0.2]), max_df=one_of([5, 0.6])),
            lambda: taa.select(m, rows=one_of(["year < 2004", "key > 40", pl.col("party") > "x"])),
            lambda: taa.select(m.T, columns="party <> 'y'").T,
            lambda: taa.top_terms(m, one_of([2, 5])),
            lambda: taa.informative_terms(m, 4, by=one_of(["burstiness", "idf"])),
            lambda: taa.top_k(m, one_of([1, 3]), over="columns"),
            lambda: taa.filter(m, one_of([positive, lambda x: x < 1.5, lambda x: x > 1])),
            lambda: m * taa.apply(m, positive) + m,
            lambda: taa.reindex(m, columns=["b", "zz", "a"]),
        ]
        return one_of(steps)()

    def summary(self, m):
        one_of = self.random.choice
        by = one_of(["party", ["year", "party"], pl.col("year") > 2002, pl.col("key") % 3])
        arrays = [
            lambda: m,
            lambda: taa.sum(m, over=one_of(["rows", "columns", "both"])),
            lambda: taa.sum(m.T, over=one_of(["rows", "columns", "both"])),
            lambda: taa.group(m, rows=by),
            lambda: taa.group(m.T, columns=by),
            lambda: taa.group(m, rows=pl.concat_list("year", pl.col("key") % 3), explode=True),
            lambda: taa.sum(taa.group(m, rows=by), over=one_of(["rows", "columns"])),
            lambda: taa.select(taa.group(m, rows=by), rows="size > 1"),
            lambda: m.T @ m,
            lambda: taa.idf(m),
            lambda: taa.top_terms(taa.sum(m, over="columns").T, 3),
        ]
        others = [
            lambda: taa.search(m, one_of(["b", "c a zz"]), one_of([0, 3])),
            lambda: taa.top_k(m, 2, over=one_of(["rows", "columns"])),
            lambda: taa.filter(m, lambda x: x > 1).kept,
            lambda: m.columns,
        ]
        if self.random.random() < 0.35:
            return one_of(others)()
        # Beneath an Apply, floats must come out the same to the last bit.
        return taa.apply(one_of(arrays)(), unchanged)
