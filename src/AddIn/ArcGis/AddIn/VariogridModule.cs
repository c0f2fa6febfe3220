using ArcGIS.Desktop.Framework.Contracts;

namespace Variogrid.ArcGis;

/// <summary>An add-in must have a module. This one only carries the toolbox, which Pro finds by its folder.</summary>
internal sealed class VariogridModule : Module;
