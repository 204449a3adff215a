using SpatialPanel.Simulation;

namespace SpatialPanel.Tests.Simulation;

public class SimulatorTests
{
    [Fact]
    public void Every_simulator_refuses_an_undefined_law_of_the_errors()
    {
        PanelSimulator[] all = [new FeSdpdSimulator(), new IfeDspdSimulator(), new TvcSpdSimulator(), new SpatialErrorSdpdSimulator(), new StardlSimulator()];
        foreach (PanelSimulator simulator in all)
        {
            (simulator with { Errors = (ErrorLaw)9 }).Invoking(design => design.Simulate(1)).Should().Throw<BadInputException>().WithMessage("9 is not a law*ChiSquare*");
        }
    }

    [Fact]
    public void A_process_that_overflows_is_refused()
    {
        PanelSimulator[] explosive = [new FeSdpdSimulator { TimeLag = 1e200 }, new IfeDspdSimulator { TimeLag = 1e200 }, new SpatialErrorSdpdSimulator { TimeLag = 1e200 }];
        foreach (PanelSimulator simulator in explosive)
        {
            simulator.Invoking(design => design.Simulate(1)).Should().Throw<BadInputException>().WithMessage("*explodes*");
        }
    }

    [Fact]
    public void Models_warn_of_Durbin_weights_that_no_term_uses()
    {
        static void Check<TModel>(PanelSimulator simulator, Func<TModel, PanelModel> withDurbin)
            where TModel : PanelModel
        {
            SimulatedPanel panel = simulator.Simulate(1);
            withDurbin((TModel)panel.Model).Fit(panel.Data).Warnings.Should().ContainMatch("The Durbin weights are not used*");
        }

        Check<FeSdpdModel>(new FeSdpdSimulator(), model => model with { Durbin = model.SpatialLag });
        Check<IfeDspdModel>(new IfeDspdSimulator(), model => model with { Durbin = model.SpatialLag });
        Check<TvcSpdModel>(new TvcSpdSimulator(), model => model with { Durbin = model.SpatialLag });
        Check<SpatialErrorSdpdModel>(new SpatialErrorSdpdSimulator(), model => model with { Durbin = model.SpatialError });
    }
}
