using SpatialPanel.Data;
using SpatialPanel.Models.Stardl;
using SpatialPanel.Results;

namespace SpatialPanel;

public sealed partial class StardlResult
{
    internal override FittedEquation Equation
    {
        get
        {
            int[] Positions(string name) => [.. Data.Sample.Ids.Select(unit => Coefficients.Contains($"{name}[{unit}]") ? Coefficients.IndexOf($"{name}[{unit}]") : -1)];
            int[][] positions = [.. Data.Terms.Select(term => Positions(term.Name))];

            // The intercepts are the unit effects.
            FittedTerm[] terms = [.. Data.Terms.Zip(positions).Where((_, slot) => !(Data.Design.HasIntercept && slot == 1)).Select(pair =>
                new FittedTerm(TermOf(pair.First.Variable), pair.First.Lag, pair.Second, pair.First.Weights) { IsSameForAll = pair.First.Variable.IsCommon })];
            return new FittedEquation((_, _) => terms)
            {
                Loadings = FittedEquation.Columns([.. Factors.Select(factor => factor.Loadings)], Data.Sample.Ids),
                Factors = FittedEquation.Columns([.. Factors.Select(factor => factor.Values)], Residuals.Periods),
                VarianceOf = gradient => covariance.Variances(1, (unit, own) =>
                {
                    for (int slot = 0; slot < positions.Length; slot++)
                    {
                        own[slot, 0] = positions[slot][unit] < 0 ? 0 : gradient[positions[slot][unit]];
                    }
                })[0],
            };
        }
    }

    // The usual criteria do not hold for the number of factors, and EM models the regressors too.
    internal override LikelihoodBasis Likelihood => new(
        $"the response{(Model.UsesEm ? $" and {string.Join(", ", Data.Exogenous.Where(x => !x.IsCommon).Select(x => x.Name).Order(StringComparer.Ordinal))}" : "")} "
            + $"with a variance for each unit and {Phrase.Count(Factors.Count, "factor")}",
        Data.Parameters,
        Residuals.Count);

    // A variable keeps the name of its term, which may occur in the formula only inside W(), or among the observed factors.
    private Term? TermOf(Variable variable) => variable == Data.Response ? null
        : Data.Design.Regressors.FirstOrDefault(x => x.Name == variable.Name)?.Term
            ?? (Data.Design.Regressors.FirstOrDefault(x => x.Name == $"W:{variable.Name}")?.Term.Expression is SpatiallyLagged lagged
                ? new Term(variable.Name, lagged.Operand)
                : FormulaParser.Parse($"{variable.Name} ~ 1").Response);
}
