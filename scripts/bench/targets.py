"""The targets. Each is a figure from jobs that were measured in one session."""

import statistics
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

import inputs
from measure import Cost, Job, Session


@dataclass(frozen=True)
class Target:
    case: str
    quantity: str
    jobs: tuple[Job, ...]
    figure: Callable[..., float]  # of the jobs' costs, in order
    limit: float | None = None  # a figure with no limit is only reported
    at_least: bool = False

    def row(self, session: Session) -> list[str]:
        """The figure is worked out for each turn, so that a ratio is of runs that were close in time."""
        values = [self.figure(*costs) for costs in zip(*(session.runs[job] for job in self.jobs), strict=True)]
        median = statistics.median(values)
        decimals = 2 if median < 20 else 0
        spread = f"{min(values):.{decimals}f} to {max(values):.{decimals}f}"
        cells = [self.case, self.quantity, f"{median:.{decimals}f}", spread]
        if self.limit is None:
            return [*cells, "", ""]
        met = median >= self.limit if self.at_least else median <= self.limit
        return [*cells, f"at {'least' if self.at_least else 'most'} {self.limit:g}", "met" if met else "missed"]


@dataclass(frozen=True)
class Subject:
    """The program under test, and the length of the main recording."""

    program: Path
    days: int

    def job(self, name: str, path: Path) -> Job:
        return Job(f"actibeam, {name}", (self.program, "run", path, "--out", "out"))

    def cwa(self, days: int | None = None) -> Job:
        days = days or self.days
        return self.job(".cwa" if days == self.days else f".cwa, {days} days", inputs.cwa(days))

    def converted(self, extension: str, deflate: bool = False) -> Job:
        name = f".{extension}, deflated" if deflate else f".{extension}"
        return self.job(name, inputs.converted(self.days, extension, deflate))

    def md5sum(self) -> Job:
        return Job("md5sum, .cwa", ("md5sum", inputs.cwa(self.days)))


def cpu_ratio(a: Cost, b: Cost) -> float:
    return a.cpu_s / b.cpu_s


def week(s: Subject) -> list[Target]:
    def targets(case: str, cpu_limit: float, mib_limit: float, *flags: str) -> list[Target]:
        job = Job(f"actibeam, {case}", (*s.cwa().command, *flags)) if flags else s.cwa()
        return [
            Target(case, "CPU over md5sum's", (job, s.md5sum()), cpu_ratio, cpu_limit),
            Target(case, "peak MiB", (job,), lambda ours: ours.peak_mib, mib_limit),
        ]

    return [
        *targets("The default", 3.0, 150),
        *targets("Without steps", 2.4, 100, "--metrics", "enmo,enmoa,lfenmo,mad,bfen,hpfvm,angle,counts"),
        *targets("ENMO and the angle", 1.75, 100, "--metrics", "enmo,angle"),
        *targets("The default at the thigh", 3.5, 150, "--site", "thigh"),
    ]


def compressed(s: Subject) -> list[Target]:
    """Files as cohorts keep them. Inflating them adds much to the cost, so they have no target."""
    jobs = {
        "A deflated .gt3x": s.converted("gt3x", deflate=True),
        "A gzipped .cwa": s.job(".cwa, gzipped", inputs.gzipped(s.days)),
    }
    if inputs.REAL_NIGHT.exists():
        jobs["A real gzipped .bin of 21 hours"] = s.job("a real .bin, gzipped", inputs.REAL_NIGHT)
    return [Target(case, "CPU over md5sum's of the week", (job, s.md5sum()), cpu_ratio) for case, job in jobs.items()]


def formats(s: Subject) -> list[Target]:
    archive = inputs.converted(s.days, "gt3x", deflate=True)
    inflation = Job("inflating that .gt3x once", (inputs.build("internal/bench/decode"), "-inflate", archive))
    return [
        Target(".gt3x", "CPU over the .cwa's", (s.converted("gt3x"), s.cwa()), cpu_ratio, 2),
        Target(
            ".gt3x, deflated",
            "the same, less one inflation",
            (s.converted("gt3x", deflate=True), inflation, s.cwa()),
            lambda whole, inflating, cwa: (whole.cpu_s - inflating.cpu_s) / cwa.cpu_s,
            2,
        ),
        Target(".bin", "CPU over the .cwa's", (s.converted("bin"), s.cwa()), cpu_ratio, 2),
    ]


def length(s: Subject) -> list[Target]:
    jobs = (s.cwa(30), s.cwa(3))
    return [
        Target("30 days", "CPU over 3 days'", jobs, cpu_ratio, 11),
        Target("30 days", "peak memory over 3 days'", jobs, lambda long, short: long.peak_mib / short.peak_mib, 2),
    ]


def speed_up(case: str, job: Job, limit: float | None) -> Target:
    jobs = (job, replace(job, name=f"{job.name}, one core", cores=1))
    return Target(case, "speed on two cores over one", jobs, lambda two, one: one.wall_s / two.wall_s, limit, True)


def four_files(s: Subject) -> list[Target]:
    return [speed_up("Four files", s.job("four .cwa", inputs.four_files(s.days)), 1.7)]


def one_file(s: Subject) -> list[Target]:
    """A file has one core, since a second costs more CPU than the week's targets allow. So this has no target."""
    return [speed_up("One file", s.cwa(), None)]


def plain(s: Subject) -> list[Target]:
    job = Job("actibeam, .cwa, plain Go", ("env", "GODEBUG=cpu.avx2=off", *s.cwa().command))
    return [Target("Plain Go", "CPU over md5sum's", (job, s.md5sum()), cpu_ratio, 12)]


def movement(s: Subject) -> list[Target]:
    """What steps and postures add, each as the difference that it makes to a run at one site."""

    def at(site: str, *added: str) -> Job:
        metrics = ",".join(("enmo", *added))
        command = (*s.cwa().command, "--site", site, "--metrics", metrics)
        return Job(f"actibeam, {site}, {metrics}", command, cores=1)

    def target(case: str, more: Job, less: Job, limit: float) -> Target:
        def added(with_it: Cost, without: Cost, md5sum: Cost) -> float:
            return (with_it.cpu_s - without.cpu_s) / md5sum.cpu_s

        return Target(case, "added CPU over md5sum's", (more, less, s.md5sum()), added, limit)

    return [
        target("Steps at the wrist", at("wrist_dominant", "steps"), at("wrist_dominant"), 0.75),
        target("Postures", at("thigh", "posture"), at("thigh"), 0.5),
        target("Steps at the thigh, beside postures", at("thigh", "posture", "steps"), at("thigh", "posture"), 0.75),
    ]


CASES: dict[str, Callable[[Subject], list[Target]]] = {
    "week": week,
    "formats": formats,
    "compressed": compressed,
    "length": length,
    "four-files": four_files,
    "one-file": one_file,
    "plain": plain,
    "movement": movement,
}
