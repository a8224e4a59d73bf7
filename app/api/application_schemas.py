"""The shapes of the applications' answers, for the OpenAPI document."""

from typing import Literal

from pydantic import Field

from app.api.schemas import Answer, Place


class Photo(Answer):
    id: str = Field(description="The session whose points are the pixels, row by row.")
    name: str
    width: int = Field(description="In pixels, upright and after any reduction.")
    height: int
    source: str = Field(description="The bundled photo's credit, or empty.")
    notes: list[str] = Field(description="What was done to the picture, in sentences.")


class NewPhoto(Photo):
    key: str = Field(description="Needed to change or delete the session. It is not stored.")


class Density(Answer):
    title: str
    summary: str


class Quantiser(Answer):
    levels: list[float] = Field(description="Rising, in standard deviations.")
    thresholds: list[float]
    error: float = Field(description="The mean squared error. The signal's variance is 1.")
    snr: float = Field(description="The signal-to-noise ratio, in decibels.")


class QuantiserStep(Quantiser):
    phase: Literal["assign", "update"]
    iteration: int


class QuantiserRun(Answer):
    densities: dict[str, Density] = Field(description="All that can be asked for.")
    amplitudes: list[float]
    heights: list[float] = Field(description="The density at each of `amplitudes`.")
    steps: list[QuantiserStep] = Field(description="Every half-step, to the closing assign.")
    uniform: Quantiser = Field(description="The best with evenly spaced levels.")


class Grid(Answer):
    x: list[float]
    y: list[float]


class Trial(Answer):
    accuracy: float = Field(description="The share of the held-out points classified rightly.")
    wrong: list[int] = Field(description="The rows of `points` classified wrongly.")
    centroids: list[Place] = Field(description="K of them, or none for the raw features.")
    regions: list[list[int]] | None = Field(description="Classes on `grid`: a row for each y.")


class FeatureTrials(Answer):
    source: str
    training: int = Field(description="How many points everything was fitted on.")
    points: list[Place] = Field(description="The held-out points.")
    classes: list[int] = Field(description="Their true classes, counted from 0.")
    grid: Grid | None = Field(description="Only for data with two columns.")
    raw: Trial
    trials: list[Trial] = Field(description="In order of K.")
