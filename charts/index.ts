export type { Role } from '../common/roles';
export { defineSettings, type Settings } from './deployment/settings';
export { TechcupChart, type TechcupChartProps } from './kubernetes/chart';
export { defineRoutes, route, type Route, type RouteOptions, type Routes } from './routing/route';
export type { Method } from './routing/table';
export type { Duration, Size } from './routing/units';
export { identity, service, type ServiceOptions, type Upstream } from './routing/upstream';
