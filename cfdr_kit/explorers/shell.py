"""The one widget shell: controls, a caption with the numbers, and a single image."""

import html
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import ipywidgets as widgets

from cfdr_kit._garbage import collecting_later
from cfdr_kit.explorers.controls import Choice, Slider, Text
from cfdr_kit.plots.picture import Picture

WIDGET_MIME = "application/vnd.jupyter.widget-view+json"
_MONOSPACE = "<style>.cfdr-text textarea {font-family: monospace; white-space: pre}</style>"


@dataclass(frozen=True)
class Button:
    """Work that is too slow for a slider.

    On a click, ``run(progress=report, **values)`` makes the picture. It calls ``report(share)``
    with the share of the work done, from 0 to 1.
    """

    label: str
    run: Callable[..., Picture]


class Explorer:
    """Shows ``draw(**values)``, and draws it again whenever a control moves.

    Parameters
    ----------
    draw : function
        A pure function from the controls' values to a `Picture` of fixed size.
    button : Button, optional
    **controls : Slider, Choice or Text
        One for each argument of `draw`.

    Attributes
    ----------
    picture : Picture
        The picture on show.
    error : str or None
        Why the last drawing failed, if it did.
    inputs : dict
        The ipywidgets control for each argument.
    selectors : dict
        The same, but with the list of examples in place of each text box.
    """

    def __init__(
        self,
        draw: Callable[..., Picture],
        *,
        button: Button | None = None,
        **controls: Slider | Text,
    ) -> None:
        self._draw = draw
        self._controls = {name: c for name, c in controls.items() if isinstance(c, Slider)}
        self._examples: dict[str, Any] = {}
        self.error: str | None = None
        self.inputs: dict[str, Any] = {}
        for name, control in controls.items():
            if isinstance(control, Text):
                self._add_text(name, control)
            else:
                self._add_input(name, control.valid(self.values), control.value)

        self.picture = draw(**self.values)
        width = {"width": f"{self.picture.screen_width}px", "max_width": "100%"}
        self._caption = widgets.HTML(layout=width | {"min_height": "3.6em"})
        self._caption.add_class("cfdr-caption")
        self._image = widgets.Image(format="png", layout=width)
        self._show(lambda: self.picture)

        row = list(self.selectors.values())
        row += [_with_monospace(self.inputs[name]) for name in self._examples]
        self.button = None
        if button:
            self.button = widgets.Button(description=button.label, layout={"width": "auto"})
            self._progress = widgets.FloatProgress(max=1, layout={"visibility": "hidden"})
            self.button.on_click(lambda clicked: self._run_slowly(clicked, button.run))
            row.append(widgets.HBox([self.button, self._progress]))
        self._row = widgets.Box(row, layout=width | {"flex_flow": "row wrap"})
        self.widget = widgets.VBox([self._row, self._caption, self._image])

    @property
    def values(self) -> dict[str, Any]:
        """The current value of each control."""
        return {name: widget.value for name, widget in self.inputs.items()}

    @property
    def selectors(self) -> dict[str, Any]:
        return self.inputs | self._examples

    def _add_text(self, name: str, control: Text) -> None:
        texts, first = control.examples.values(), control.examples[control.start]
        examples = widgets.Dropdown(
            options=list(control.examples.items()), value=first, **_labelled(control.label)
        )
        rows = max(text.count("\n") for text in texts) + 3
        box = widgets.Textarea(first, rows=rows, layout={"width": "100%"})

        def fill(_: Any) -> None:
            if examples.value is not None:
                box.value = examples.value

        def typed(change: Any) -> None:
            # Once edited it is no example, so that choosing the same one again restores it.
            examples.value = box.value if box.value in texts else None
            self._changed(change)

        examples.observe(fill, "value")
        box.observe(typed, "value")
        self.inputs[name], self._examples[name] = box, examples

    def _add_input(self, name: str, options: list[tuple[str, Any]], wanted: Any) -> None:
        control, values = self._controls[name], [value for _, value in options]
        if wanted not in values:
            numeric = not isinstance(wanted, str)
            wanted = min(values, key=lambda value: abs(value - wanted) if numeric else 0)
        kind = widgets.Dropdown if isinstance(control, Choice) else widgets.SelectionSlider
        self.inputs[name] = kind(options=options, value=wanted, **_labelled(control.label))
        self.inputs[name].observe(self._changed, "value")

    def _changed(self, _: Any) -> None:
        for name, control in self._controls.items():
            old, options = self.inputs[name], control.valid(self.values)
            if options != list(old.options):
                # A new widget, since in the browser a slider keeps its old range and readout.
                self._add_input(name, options, old.value)
                self._row.children = [
                    self.inputs[name] if w is old else w for w in self._row.children
                ]
                old.close()
        with collecting_later():  # a full collection would double the wait for a picture
            self._show(lambda: self._draw(**self.values))

    def _run_slowly(self, button: Any, run: Callable[..., Picture]) -> None:
        def report(share: float) -> None:
            self._progress.value = share

        report(0)
        button.disabled, self._progress.layout.visibility = True, "visible"
        try:
            self._show(lambda: run(progress=report, **self.values))
        finally:
            button.disabled, self._progress.layout.visibility = False, "hidden"

    def _show(self, make: Callable[[], Picture]) -> None:
        try:
            picture = make()
            png = picture.png()
        except Exception as error:  # raised from a callback, it would only reach Jupyter's log
            self.error = str(error) or type(error).__name__
            self._say(f"That did not work: {self.error}", role="alert")
            return
        self.picture, self.error = picture, None
        # The caption stands in for alt text: an Image has none, and a tooltip breaks its view.
        self._image.value = png
        self._say(picture.description, role="status")

    def _say(self, text: str, role: str) -> None:
        color = "color: var(--jp-error-color1, #b00020);" if role == "alert" else ""
        self._caption.value = (
            f"<div role='{role}' class='tex2jax_ignore mathjax_ignore' "
            f"style='line-height: 1.45; padding-top: 4px; {color}'>{html.escape(text)}</div>"
        )

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        # A viewer without a kernel falls back on the still picture.
        data, metadata = self.picture._repr_mimebundle_()
        return data | {WIDGET_MIME: self.widget._repr_mimebundle_()[WIDGET_MIME]}, metadata


def _labelled(label: str) -> dict[str, Any]:
    return {
        "description": label,
        "style": {"description_width": "130px"},
        "layout": {"width": "420px", "max_width": "100%"},
    }


def _with_monospace(box: Any) -> Any:
    style = widgets.HTML(_MONOSPACE, layout={"display": "none"})
    return widgets.HBox([style, box.add_class("cfdr-text")], layout={"width": "100%"})
