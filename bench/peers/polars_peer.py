"""Answers a question with Polars' lazy API. Columns are declared, so no time goes to inferring them."""

import json
import sys

import polars as pl
from polars import col

order = json.loads(sys.argv[1])
inputs = order["inputs"]

HOUR = (col("time") // 3_600_000 % 24).alias("hour")


def scan(path, separator="\t", **schema):
    return pl.scan_csv(path, separator=separator, has_header=False, schema=schema)


def clicks():
    return scan(inputs[0], time=pl.Int64, user=pl.String, page=pl.String, millis=pl.Int64)


def largest(frame, key, value):
    return frame.group_by(key).agg(value.alias("total")).sort("total", key, descending=[True, False]).head(5)


def cached_actions():
    cached = clicks().collect().lazy()
    yield cached.select(pl.len())
    yield cached.filter(col("millis") > 30_000).select(pl.len())
    yield cached.select(col("millis").sum())
    yield cached.select(col("time").max())
    yield cached.select(col("user").n_unique())
    yield largest(cached, "page", pl.len())
    yield largest(cached, "user", col("millis").sum())
    yield cached.filter(col("page").str.starts_with("/shop/")).group_by(HOUR).len().sort("hour")


def secondary_sort():
    pairs = scan(inputs[0], " ", first=pl.Int32, second=pl.Int32).sort("first", "second", descending=[False, True])
    pairs.sink_csv(order["output"], separator=" ", include_header=False)
    return []


def page_rank():
    edges = scan(inputs[0], page=pl.String, target=pl.String).collect().lazy()
    degrees = edges.group_by("page").len("degree").collect().lazy()
    ranks = degrees.select("page", rank=pl.lit(1.0))
    for _ in range(10):
        shares = ranks.join(degrees, on="page").select("page", share=col("rank") / col("degree"))
        received = edges.join(shares, on="page").group_by("target").agg(col("share").sum())
        ranks = received.select(page="target", rank=0.15 + 0.85 * col("share")).collect().lazy()
    yield ranks.sort("rank", descending=True).head(20)


def visitor_sets():
    yield clicks().group_by("page").agg(col("user").n_unique()).sort("page")


def active_users():
    yield clicks().group_by(HOUR).agg(col("user").n_unique()).sort("hour")


def user_join():
    users = scan(inputs[1], user=pl.String, name=pl.String, country=pl.String, age=pl.Int32, plan=pl.String)
    paying = clicks().join(users, on="user").filter(col("age") >= 30, col("plan") != "free")
    yield paying.group_by("country").agg(col("millis").sum()).sort("country")


def sessions():
    pauses = (col("time").sort().diff() > 1_800_000).sum()
    yield clicks().group_by("user").agg(sessions=pauses + 1).group_by("sessions").len().sort("sessions")


QUESTIONS = {
    "cached-actions": cached_actions,
    "secondary-sort": secondary_sort,
    "page-rank": page_rank,
    "visitor-sets": visitor_sets,
    "active-users": active_users,
    "user-join": user_join,
    "sessions": sessions,
}

for query in QUESTIONS[order["question"]]():
    for row in query.collect().iter_rows():
        print(*(f"{value:.4f}" if isinstance(value, float) else value for value in row), sep="\t")
