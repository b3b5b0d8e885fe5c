export { ROLE_NAMES } from '../../core/accounts/role-names';
export { ASSETS_PATH } from './assets';
export { Button, Field, Filters, Form, Select } from './form';
export { Layout, Script } from './layout';
export { address, page, PATHS, redirect, type Answer, type Fields, type Page, type Visit } from './page';
export { Badge, Card, Pagination, Table, Tabs, Time } from './parts';
export { texts, useTexts, useView } from './view';
export { forgetSession, keepSession } from './session';
