//! Systems of substring equations and their universal solutions.
