//! Flight software: the manager of the mass memory, and the scheduler of telemetry packets.

pub mod flight_manager;
pub mod scheduler;
