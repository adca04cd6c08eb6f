mod pillar;
mod solvers;
