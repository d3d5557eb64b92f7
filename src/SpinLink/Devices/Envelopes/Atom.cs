namespace SpinLink.Devices;

/// <summary>An atom at a known position.</summary>
/// <param name="Name">
/// An isotope such as <c>29Si</c>, or an element such as <c>Si</c>, whose isotope is then drawn by abundance.
/// </param>
/// <param name="Position">Its position, in the envelope's coordinates.</param>
public readonly record struct Atom(string Name, Position Position);
