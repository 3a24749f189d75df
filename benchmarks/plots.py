"""A cactus plot as SVG: how many instances each solver proves within a given time each."""

import math
from html import escape

WIDTH, HEIGHT = 720, 420
LEFT, RIGHT, TOP, BOTTOM = 60, 690, 80, 370
SHORTEST = 0.001
# The colours of Okabe and Ito, and dashes, so that no reader depends on colour.
STROKES = [("#0072B2", "none"), ("#D55E00", "7 3"), ("#009E73", "2 3"), ("#555555", "9 3 2 3")]


def text(x: float, y: float, content: str, anchor: str = "middle") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}">{escape(content)}</text>'


def cactus_plot(series: dict[str, list[float]], instances: int, time_limit: float) -> str:
    longest = max(time_limit, 10 * SHORTEST)

    def x_of(seconds: float) -> float:
        return LEFT + (RIGHT - LEFT) * math.log(max(seconds, SHORTEST) / SHORTEST) / math.log(longest / SHORTEST)

    def y_of(count: int) -> float:
        return BOTTOM - (BOTTOM - TOP) * count / instances

    parts = [f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{HEIGHT}" font-family="sans-serif" '
             'font-size="13">', '<rect width="100%" height="100%" fill="white"/>']
    for power in range(round(math.log10(SHORTEST)), math.floor(math.log10(longest)) + 1):
        x = x_of(10.0**power)
        parts += [f'<path stroke="#ddd" d="M{x:.1f} {TOP}V{BOTTOM}"/>', text(x, BOTTOM + 18, f"{10.0**power:g}")]
    for count in range(0, instances + 1, math.ceil(instances / 5)):
        parts.append(f'<path stroke="#ddd" d="M{LEFT} {y_of(count):.1f}H{RIGHT}"/>')
        parts.append(text(LEFT - 8, y_of(count) + 4, str(count), "end"))
    parts.append(text((LEFT + RIGHT) / 2, BOTTOM + 40, "seconds for each instance"))
    parts.append(f'<g transform="rotate(-90)">{text(-(TOP + BOTTOM) / 2, 20, f"proven optimal, of {instances}")}</g>')

    for index, (label, times) in enumerate(series.items()):
        colour, dashes = STROKES[index % len(STROKES)]
        stroke = f'fill="none" stroke="{colour}" stroke-width="2.2" stroke-dasharray="{dashes}"'
        steps = "".join(f"H{x_of(seconds):.1f}V{y_of(i + 1):.1f}" for i, seconds in enumerate(sorted(times)))
        x, y = LEFT + 315 * (index % 2), 28 + 22 * (index // 2)
        parts.append(f'<path {stroke} d="M{LEFT} {BOTTOM}{steps}H{RIGHT}M{x} {y}h36"/>')
        parts.append(text(x + 44, y + 4, f"{label}: {len(times)}", "start"))
    return "\n".join([*parts, "</svg>\n"])
