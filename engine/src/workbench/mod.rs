//! The state and the actions that both apps draw.
