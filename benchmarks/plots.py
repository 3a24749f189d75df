"""The plots of the benchmarks, as SVG. Each shows steps over a logarithmic time."""

import math
from html import escape

WIDTH, HEIGHT = 720, 420
LEFT, RIGHT, TOP, BOTTOM = 60, 690, 80, 370
# The colours of Okabe and Ito, and dashes, so that no reader depends on colour.
STROKES = [("#0072B2", "none"), ("#D55E00", "7 3"), ("#009E73", "2 3"), ("#555555", "9 3 2 3"),
           ("#CC79A7", "none"), ("#E69F00", "4 4")]
# The seconds, the cost and the bound at each move.
Course = list[tuple[float, float, float]]


def text(x: float, y: float, content: str, anchor: str = "middle") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}">{escape(content)}</text>'


def step_plot(series: dict[str, list[tuple[float, float]]], times: tuple[float, float], ticks: dict[float, str],
              titles: tuple[str, str], marks: dict[str, tuple[float, float]] | None = None) -> str:
    """A point is the seconds and a height from 0 to 1. The ticks are such heights, with their labels."""
    shortest, longest = times

    def x_of(seconds: float) -> float:
        return LEFT + (RIGHT - LEFT) * math.log(min(max(seconds, shortest), longest) / shortest, longest / shortest)

    def y_of(height: float) -> float:
        return BOTTOM - (BOTTOM - TOP) * height

    parts = [f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{HEIGHT}" font-family="sans-serif" '
             'font-size="13">', '<rect width="100%" height="100%" fill="white"/>']
    for power in range(round(math.log10(shortest)), math.floor(math.log10(longest)) + 1):
        x = x_of(10.0**power)
        parts += [f'<path stroke="#ddd" d="M{x:.1f} {TOP}V{BOTTOM}"/>', text(x, BOTTOM + 18, f"{10.0**power:g}")]
    for height, label in ticks.items():
        parts.append(f'<path stroke="#ddd" d="M{LEFT} {y_of(height):.1f}H{RIGHT}"/>')
        parts.append(text(LEFT - 8, y_of(height) + 4, label, "end"))
    parts.append(text((LEFT + RIGHT) / 2, BOTTOM + 40, titles[0]))
    parts.append(f'<g transform="rotate(-90)">{text(-(TOP + BOTTOM) / 2, 16, titles[1])}</g>')

    for index, (label, points) in enumerate(series.items()):
        colour, dashes = STROKES[index % len(STROKES)]
        stroke = f'fill="none" stroke="{colour}" stroke-width="2.2" stroke-dasharray="{dashes}"'
        steps = "".join(f"H{x_of(seconds):.1f}V{y_of(height):.1f}" for seconds, height in points[1:])
        x, y = LEFT + 315 * (index % 2), 18 + 20 * (index // 2)
        parts.append(f'<path {stroke} d="M{LEFT} {y_of(points[0][1]):.1f}{steps}H{RIGHT}M{x} {y}h36"/>')
        parts.append(text(x + 44, y + 4, label, "start"))
    for index, (label, (seconds, height)) in enumerate((marks or {}).items()):
        x, top = x_of(seconds), y_of(height)
        parts += [f'<circle cx="{x:.1f}" cy="{top:.1f}" r="4"/>', text(x, top + (18 if index % 2 else -9), label)]
    return "\n".join([*parts, "</svg>\n"])


def cactus_plot(series: dict[str, list[float]], instances: int, time_limit: float) -> str:
    """How many instances each solver proves within a given time each."""
    steps = {f"{label}: {len(times)}": [(seconds, i / instances) for i, seconds in enumerate([0.0, *sorted(times)])]
             for label, times in series.items()}
    ticks = {count / instances: str(count) for count in range(0, instances + 1, math.ceil(instances / 5))}
    titles = ("seconds for each instance", f"proven optimal, of {instances}")
    return step_plot(steps, (0.001, max(time_limit, 0.01)), ticks, titles)


def gap_plot(series: dict[str, list[tuple[float, float]]], time_limit: float) -> str:
    """The gap of each run, as a share of its cost, over time."""
    def height(gap: float) -> float:
        return 0 if gap == 0 else max(1 / 6, 1 + math.log10(gap) / 6)

    steps = {label: [(seconds, height(gap)) for seconds, gap in [(0.0, 1.0), *gaps]] for label, gaps in series.items()}
    ticks = {0.0: "0"} | {height(10.0**-power): f"{10.0 ** (2 - power):g}" for power in range(6)}
    return step_plot(steps, (0.1, max(time_limit, 1)), ticks, ("seconds", "gap, in percent"))


def race_plot(course: Course, peers: dict[str, tuple[float, float]]) -> str:
    """The cost and the bound over time, and each peer's cost at its time, within a fifth of the last cost."""
    end, best, _ = course[-1]

    def height(value: float) -> float:
        return min(max(0.5 + 2.5 * (value / (best or 1) - 1), 0), 1)

    series = {"cledit's cost": [(0.0, 1.0), *((seconds, height(cost)) for seconds, cost, _ in course)],
              "its lower bound": [(0.0, 0.0), *((seconds, height(bound)) for seconds, _, bound in course)]}
    marks = {name: (seconds, height(cost)) for name, (seconds, cost) in peers.items()}
    longest = max(end, 0.1, *(1.5 * seconds for seconds, _ in peers.values()))
    ticks = {step / 4: f"{10 * (step - 2):+d}" for step in range(5)}
    return step_plot(series, (0.01, longest), ticks, ("seconds", "percent from cledit's last cost"), marks)
