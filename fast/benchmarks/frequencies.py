"""Term and document frequencies, and a local cluster to count them on."""

from typing import Any

import taa


def frequencies(corpus: Any) -> Any:
    m = taa.document_term_matrix(corpus)
    counts = {"tf": m, "df": taa.apply(m, lambda x: x > 0)}
    sums = (taa.rename(taa.sum(a, over="rows"), rows={(): row}) for row, a in counts.items())
    return taa.merge(*sums)


def local_client(workers: int) -> Any:
    import dask
    from distributed import Client, LocalCluster

    one_thread = {"TAA_THREADS": "1", "POLARS_MAX_THREADS": "1"}
    no_dashboard = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    options = {"host": "127.0.0.1", "scheduler_kwargs": no_dashboard, "env": one_thread}
    # By default a worker gives freed memory back at once, and pays for it again in every batch.
    with dask.config.set({"distributed.nanny.pre-spawn-environ.MALLOC_TRIM_THRESHOLD_": None}):
        cluster = LocalCluster(n_workers=workers, threads_per_worker=1, **options)
    return Client(cluster, set_as_default=False)
