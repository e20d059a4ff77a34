//! The paper's figures 3 and 4, as SVG.

use plotters::coord::ranged1d::{AsRangedCoord, ValueFormatter};
use plotters::prelude::*;

use super::summary::{Band, Estimate, Group};
use crate::shared::Result;

/// The order that the paper's figure 3 shows.
const PAPER_ORDER: usize = 100;
const FONT: &str = "sans-serif";
/// Okabe and Ito's colours, which colour-blind readers can tell apart.
const COLOURS: [RGBColor; 7] = [
    RGBColor(213, 94, 0),
    RGBColor(0, 114, 178),
    RGBColor(230, 159, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(86, 180, 233),
    RGBColor(0, 0, 0),
];

struct Curve {
    label: String,
    is_dotted: bool,
    points: Vec<(f64, Estimate)>,
}

struct Figure {
    title: String,
    axes: [&'static str; 2],
    curves: Vec<Curve>,
}

/// Time against density, at the order nearest to the paper's. `None` with nothing to draw.
pub(super) fn time_by_density(runs: &Group<'_>) -> Result<Option<String>> {
    let orders = runs.by_order().into_iter();
    let nearest = orders.min_by_key(|(order, _)| order.abs_diff(PAPER_ORDER));
    let Some((order, runs)) = nearest else { return Ok(None) };
    let curves = runs.contenders().into_iter().map(|contender| {
        let densities = runs.of(contender).by_density().into_iter();
        let points = densities.filter_map(|(d, g)| Some((d, g.milliseconds(|run| run.seconds)?)));
        let points = points.filter(|(_, time)| time.value > 0.0).collect();
        Curve { label: contender.label(), is_dotted: contender.propagator == "adhoc", points }
    });
    let figure = Figure {
        title: format!("Time to a solution at order {order}"),
        axes: ["density", "mean time (ms)"],
        curves: curves.collect(),
    };
    let Some((low, high)) = extremes(figure.points().map(|point| point.1)) else { return Ok(None) };
    let range = low / 1.5..high * 1.5;
    let ticks = (-9..15).flat_map(|power| [1.0, 2.0, 5.0].map(|digit| digit * 10f64.powi(power)));
    let ticks = ticks.filter(|tick| range.contains(tick)).collect();
    figure.draw(1.0, range.log_scale().with_key_points(ticks)).map(Some)
}

/// The ratio between the first two contenders against the order, in each band of densities.
pub(super) fn ratio_by_order(runs: &Group<'_>) -> Result<Option<String>> {
    let [above, below, ..] = runs.contenders()[..] else { return Ok(None) };
    let curves = [Band::Dense, Band::Sparse].map(|band| {
        let orders = runs.in_band(band).by_order().into_iter();
        let points = orders.filter_map(|(order, g)| Some((order as f64, g.ratio(above, below)?)));
        let label = format!("density {}", band.label());
        Curve { label, is_dotted: band == Band::Dense, points: points.collect() }
    });
    let figure = Figure {
        title: format!("Time of {} over time of {}", above.label(), below.label()),
        axes: ["order", "ratio of mean times"],
        curves: curves.into(),
    };
    let (orders, ratios): (Vec<_>, Vec<_>) = figure.points().unzip();
    let ends = extremes(orders.into_iter()).zip(extremes(ratios.into_iter()));
    let Some(((_, order), (_, ratio))) = ends else { return Ok(None) };
    figure.draw(order, 0.0..ratio.max(1.0) * 1.1).map(Some)
}

impl Figure {
    fn points(&self) -> impl Iterator<Item = (f64, f64)> + '_ {
        self.curves.iter().flat_map(|curve| &curve.points).map(|&(x, y)| (x, y.value))
    }

    fn draw<Y>(&self, last_x: f64, y_range: Y) -> Result<String>
    where
        Y: AsRangedCoord<Value = f64, CoordDescType: ValueFormatter<f64>>,
    {
        let mut svg = String::new();
        let page = SVGBackend::with_string(&mut svg, (820, 460)).into_drawing_area();
        page.fill(&WHITE)?;
        let (plot, legend) = page.split_horizontally(620);
        let mut chart = ChartBuilder::on(&plot)
            .caption(&self.title, (FONT, 22))
            .margin(14)
            .x_label_area_size(48)
            .y_label_area_size(64)
            .build_cartesian_2d(0.0..last_x * 1.03, y_range)?;
        let tick = |value: &f64| format!("{}", (value * 1e6).round() / 1e6);
        chart
            .configure_mesh()
            .x_desc(self.axes[0])
            .y_desc(self.axes[1])
            .x_label_formatter(&tick)
            .y_label_formatter(&tick)
            .label_style((FONT, 16))
            .bold_line_style(BLACK.mix(0.12))
            .max_light_lines(0)
            .draw()?;

        let drawn = self.curves.iter().filter(|curve| !curve.points.is_empty());
        let mut key_y = 64;
        for (curve, colour) in drawn.zip(COLOURS.iter().cycle()) {
            let pixels = curve.points.iter().map(|&(x, y)| chart.backend_coord(&(x, y.value)));
            let pixels: Vec<_> = pixels.collect();
            curve.draw_line(&page, pixels.clone(), colour)?;
            for (pixel, (_, y)) in pixels.into_iter().zip(&curve.points) {
                page.draw(&Circle::new(
                    pixel,
                    3,
                    if y.is_exact() { colour } else { &WHITE }.filled(),
                ))?;
                page.draw(&Circle::new(pixel, 3, colour))?;
            }
            curve.draw_line(&legend, vec![(0, key_y), (30, key_y)], colour)?;
            legend.draw(&Text::new(curve.label.as_str(), (38, key_y - 6), (FONT, 16)))?;
            key_y += 24;
        }
        if self.curves.iter().flat_map(|curve| &curve.points).any(|(_, y)| !y.is_exact()) {
            legend.draw(&Circle::new((15, key_y), 3, BLACK))?;
            legend.draw(&Text::new("with time-outs", (38, key_y - 6), (FONT, 16)))?;
        }
        page.present()?;
        drop((chart, plot, legend, page));
        Ok(svg)
    }
}

impl Curve {
    fn draw_line(
        &self,
        area: &DrawingArea<SVGBackend<'_>, plotters::coord::Shift>,
        pixels: Vec<(i32, i32)>,
        colour: &RGBColor,
    ) -> Result<()> {
        let style = colour.stroke_width(2);
        if self.is_dotted {
            area.draw(&plotters::element::DashedPathElement::new(pixels, 4, 4, style))?;
        } else {
            area.draw(&PathElement::new(pixels, style))?;
        }
        Ok(())
    }
}

fn extremes(values: impl Iterator<Item = f64>) -> Option<(f64, f64)> {
    values.map(|value| (value, value)).reduce(|all, one| (all.0.min(one.0), all.1.max(one.1)))
}
