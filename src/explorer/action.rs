//! Everything that a key can ask for.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    /// Right and up.
    Pan(i8, i8),
    /// Right and up.
    Nudge(i8, i8),
    ZoomIn,
    ZoomOut,
    GoTo,
    Places,
    Swap,
    FindCopy,
    Dive,
    Undo,
    Redo,
    Reset,

    StepForward,
    StepBack,
    FirstStep,
    LastStep,
    Play,
    Faster,
    Slower,
    Split,
    FitPlot,
    SkipEarly,

    Plane,
    Steps,
    Surface,
    Preview,
    Panel,
    RaiseLimit,
    LowerLimit,
    AutoLimit,
    Bailout,
    Palette,
    Colors,
    Glyphs,
    Mouse,

    Bookmark,
    SavePicture,
    Copy,
    Fly,

    Tour,
    Help,
    Repaint,
    Suspend,
    Quit,
}
