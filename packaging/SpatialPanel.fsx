// F# Interactive runs this when a script references the package. A result then prints as its summary, without its properties.
#if INTERACTIVE
fsi.AddPrinter(fun (result: SpatialPanel.Reportable) -> "\n" + result.Summary())
fsi.AddPrinter(fun (panel: SpatialPanel.PanelData) -> panel.ToString())
fsi.AddPrinter(fun (weights: SpatialPanel.PanelWeights) -> weights.ToString())
#endif
